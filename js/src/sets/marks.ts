/** Yes and No. Python corrects the set, and may move other nodes too. Without it, only these move. */
import type { Cut } from "../cut";
import { editCode, pythonFor } from "../export/code";
import { entriesOf } from "../scene";
import type { Mark, Shown } from "../state";
import type { Store } from "../store";

export const MARKS = {
  yes: { text: "Yes", hint: "It belongs. Others like it may join too (Y)" },
  no: { text: "No", hint: "It does not belong. Others like it may leave too (N)" },
};
export const SIDES = ["yes", "no"] as const;

let nMadeHere = 0;

/** The set with only these entries moved, as `Community.edit` gives it. */
export function withMark(cut: Cut, entries: number[], mark: Mark): Shown {
  const { marks = [] }: Shown = cut.shown;
  const { scene, frame, members, isMember } = cut;
  const moved = entries.filter((entry) => Boolean(isMember[entry]) !== (mark === "yes"));
  const [joined, left] = mark === "yes" ? [moved, []] : [[], moved];
  const gone = new Set(left);
  const after = [...members.filter((entry) => !gone.has(entry)), ...joined];
  after.sort((a, b) => (frame.values[b] ?? 0) - (frame.values[a] ?? 0));
  const nodesOf = (each: number[]) => each.map((entry) => scene.nodes[entry]);
  const marked = nodesOf(entries);
  return {
    origin: "edits",
    key: `page ${++nMadeHere}`,
    nodes: nodesOf(after),
    eps: frame.eps,
    size: null,
    prefix: after.length,
    moves: { action: "correct", marked, joined: nodesOf(joined), left: nodesOf(left) },
    marks: [...marks, ...marked.map((node): [number, Mark] => [node, mark])],
    caveats: [],
    code: pythonFor(cut) + editCode(scene, joined, left),
  };
}

/** `asked` says that the nodes were asked about, and not picked by the user. */
export function giveMark(store: Store, nodes: number[], mark: Mark, asked = false): void {
  const cut = store.cut;
  if (!cut || !nodes.length) return;
  store.set({ playing: false, notice: "" });
  // A kernel that is only silent may yet hear of it.
  store.kernel?.send({ type: "mark", [mark]: nodes, asked });
  if (store.hasPython) return;
  const shown = withMark(cut, entriesOf(cut.scene, nodes), mark);
  if (shown.origin !== "cut" && shown.nodes.length) store.set({ shown });
  else store.set({ notice: "That would leave the set empty. Keep at least one member." });
}

/** Gives the nodes a mark, or takes it back if they all have it and the set agrees. */
export function toggleMark(store: Store, nodes: number[], mark: Mark): void {
  const cut = store.cut;
  const isIn = (node: number) => cut?.isMember[cut.scene.entryOf.get(node) ?? -1] === 1;
  const hasIt = (node: number) => store.marks.get(node) === mark && isIn(node) === (mark === "yes");
  if (!nodes.length || !nodes.every(hasIt)) giveMark(store, nodes, mark);
  else if (mark === "yes" && nodes.length === store.state.status.seeds.length)
    store.set({ notice: "That would leave no seed. First say Yes to another node." });
  else store.kernel?.send({ type: "unmark", nodes });
}

/** Y and N, wherever nodes are shown. A key that is held down marks only once. */
export function markKeys(act: (mark: Mark) => void) {
  const [y, n] = SIDES.map((mark) => (event: KeyboardEvent) => event.repeat || act(mark));
  return { y, Y: y, n, N: n };
}
