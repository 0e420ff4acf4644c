/** Adding nodes to the set and removing them.  */
import type { Store } from "../store";
import { edited } from "./edits";
import { toggleMark } from "./marks";

/** Adds those of the nodes that are outside, or removes those that are members. */
export function moveNodes(store: Store, nodes: number[], way: "in" | "out"): void {
  const cut = store.cut;
  if (!cut) return;
  const { entryOf } = cut.scene;
  const isMember = (node: number) => cut.isMember[entryOf.get(node) ?? -1] === 1;
  const moved = nodes.filter((node) => isMember(node) === (way === "out"));
  if (!moved.length) return;
  const [added, removed] = way === "in" ? [moved, []] : [[], moved];
  if (removed.length && removed.length === cut.size) {
    store.set({ notice: "That would leave the set empty. Keep at least one member." });
  } else if (store.kernel && store.state.connected) {
    store.set({ playing: false, notice: "" });
    store.kernel.send({ type: "move", added, removed });
  } else if (moved.every((node) => entryOf.has(node))) {
    store.set({ shown: edited(cut, added, removed), playing: false });
  } else {
    store.set({ notice: "Adding a node that this page does not hold needs Python." });
  }
}

export function toggleEntry(store: Store, entry: number): void {
  const cut = store.cut;
  if (cut) moveNodes(store, [cut.scene.nodes[entry]], cut.isMember[entry] ? "out" : "in");
}

/** The keys that move and mark nodes, wherever nodes are shown. */
export function editKeys(store: Store, nodes: () => number[]) {
  const [add, remove] = (["in", "out"] as const).map((way) => () => moveNodes(store, nodes(), way));
  const [y, n] = (["yes", "no"] as const).map((mark) => () => toggleMark(store, nodes(), mark));
  return { y, Y: y, n, N: n, a: add, A: add, Insert: add, Delete: remove, Backspace: remove };
}
