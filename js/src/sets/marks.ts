/** Yes makes a node a seed, and No excludes it. Python then finds the answer again. */
import type { Mark } from "../state";
import type { Store } from "../store";

export const MARKS = {
  yes: { text: "Yes", hint: "It belongs: make it a seed, and find the answer again (Y)" },
  no: { text: "No", hint: "It does not belong: exclude it, and find the answer again (N)" },
};

export function sendMarks(store: Store, marks: Partial<Record<Mark | "unmarked", number[]>>): void {
  if (!store.kernel || !store.state.connected) return;
  store.set({ playing: false, notice: "" });
  store.kernel.send({ type: "mark", ...marks });
}

/** Gives the nodes a mark, or takes it back if they all have it. */
export function toggleMark(store: Store, nodes: number[], mark: Mark): void {
  if (!nodes.length) return;
  const haveIt = nodes.every((node) => store.marks.get(node) === mark);
  const { seeds } = store.state.status;
  if (haveIt && mark === "yes" && nodes.length === seeds.length) {
    store.set({ notice: "That would leave no seed. First say Yes to another node." });
  } else sendMarks(store, { [haveIt ? "unmarked" : mark]: nodes });
}
