/** Yes and No. Python corrects the set, and may move other nodes too. Without it, only these move. */
import type { Cut } from "../cut";
import { editCode, pythonFor } from "../export/code";
import type { Before, Corrected, Mark } from "../state";
import type { Store } from "../store";

export const MARKS = {
  yes: { text: "Yes", hint: "It belongs. Others like it may join too (Y)" },
  no: { text: "No", hint: "It does not belong. Others like it may leave too (N)" },
};
export const SIDES = ["yes", "no"] as const;

const NO_SEED = "That would leave no seed. First say Yes to another node.";
const UNSAVED = "Python is not connected, so this mark will not be saved. Run the cell again.";
const UNSAVED_IN_PAGE = "This page does not save marks. Export the members before you close it.";

let nMadeHere = 0;

/** The set with only these entries moved in or out, as `Community.edit` gives it. */
export function withMoves(cut: Cut, wanted: Map<number, boolean>): Corrected {
  const { scene, frame, members, isMember } = cut;
  const moved = [...wanted.keys()].filter(
    (entry) => Boolean(isMember[entry]) !== wanted.get(entry),
  );
  const [joined, left] = [0, 1].map((was) => moved.filter((entry) => isMember[entry] === was));
  const after = [...members.filter((entry) => wanted.get(entry) !== false), ...joined];
  after.sort((a, b) => (frame.values[b] ?? 0) - (frame.values[a] ?? 0));
  const nodesOf = (each: number[]) => each.map((entry) => scene.nodes[entry]);
  return {
    origin: "edits",
    key: `page ${++nMadeHere}`,
    nodes: nodesOf(after),
    eps: frame.eps,
    size: null,
    prefix: after.length,
    moves: {
      action: "correct",
      marked: nodesOf([...wanted.keys()]),
      joined: nodesOf(joined),
      left: nodesOf(left),
    },
    replacesCorrections: false,
    judgement: null,
    caveats: [],
    code: pythonFor(cut) + editCode(scene, joined, left),
  };
}

/** Gives nodes a mark without Python, or with null takes theirs back. */
function markHere(store: Store, nodes: number[], mark: Mark | null): void {
  const [cut, { seeding, answer }] = [store.cut as Cut, store.state];
  const marks = new Map(store.marks);
  const before: Before = new Map(answer?.before);
  const wanted = new Map<number, boolean>();
  const move = (node: number, belongs: boolean) =>
    wanted.set(cut.scene.entryOf.get(node) ?? -1, belongs).delete(-1);
  // A cut may lack an earlier Yes.
  for (const node of before.keys())
    if (!isIn(cut, node) && marks.get(node) === "yes") move(node, true);
  for (const node of nodes) {
    const was = before.get(node) ?? {
      mark: mark ? marks.get(node) : undefined,
      wasMember: isIn(cut, node),
    };
    const now = mark ?? was.mark;
    if (mark) before.set(node, was);
    else before.delete(node);
    if (now) marks.set(node, now);
    else marks.delete(node);
    move(node, mark ? mark === "yes" : was.wasMember);
  }
  const [seeds, excluded] = SIDES.map((side) =>
    [...marks.keys()].filter((n) => marks.get(n) === side),
  );
  const shown = { ...withMoves(cut, wanted), before };
  if (!seeds.length || !shown.nodes.length) {
    store.set({ notice: NO_SEED });
    return;
  }
  const notice = store.kernel ? UNSAVED : answer?.before ? "" : UNSAVED_IN_PAGE;
  store.set({
    shown,
    answer: shown,
    work: shown.key,
    seeding: { ...seeding, seeds, excluded },
    notice,
  });
}

function isIn({ isMember, scene }: Cut, node: number): boolean {
  return isMember[scene.entryOf.get(node) ?? -1] === 1;
}

/** `asked` says that the nodes were asked about, and not picked by the user. */
export function giveMark(store: Store, nodes: number[], mark: Mark, asked = false): void {
  if (!store.cut || !nodes.length) return;
  store.set({ playing: false, notice: "" });
  // A kernel that is only silent may yet hear of it.
  store.kernel?.send({ type: "mark", [mark]: nodes, asked });
  if (!store.hasPython) markHere(store, nodes, mark);
}

/** Gives the nodes a mark, or takes it back if they all have it and the set agrees. */
export function toggleMark(store: Store, nodes: number[], mark: Mark): void {
  const cut = store.cut;
  if (!cut || !nodes.length) return;
  const hasIt = (node: number) =>
    store.marks.get(node) === mark && isIn(cut, node) === (mark === "yes");
  if (!nodes.every(hasIt)) giveMark(store, nodes, mark);
  else if (mark === "yes" && nodes.length === store.state.seeding.seeds.length)
    store.set({ notice: NO_SEED });
  else {
    store.kernel?.send({ type: "unmark", nodes });
    if (!store.hasPython) markHere(store, nodes, null);
  }
}

/** Y and N, wherever nodes are shown. A key that is held down marks only once. */
export function markKeys(act: (mark: Mark) => void) {
  const [y, n] = SIDES.map((mark) => (event: KeyboardEvent) => event.repeat || act(mark));
  return { y, Y: y, n, N: n };
}
