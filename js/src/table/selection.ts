import type { View } from "../store";

/** Scrolls a list of entries to those that have just been selected, or else only redraws it. */
export function followSelection(
  { store, signal }: View,
  listed: () => number[],
  moveTo: (at: number) => void,
  draw: () => void,
): void {
  let before = new Set<number>();
  store.watch(["selected"], signal, () => {
    const now = new Set(store.selectedEntries);
    const isNew = (entry: number) => now.has(entry) && !before.has(entry);
    // The last and then the first, so that as many as fit are in sight.
    const ends = [listed().findLastIndex(isNew), listed().findIndex(isNew)];
    before = now;
    if (ends[0] < 0) draw();
    else for (const at of ends) moveTo(at);
  });
}
