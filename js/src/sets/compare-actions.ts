/** Choosing what is compared. */
import type { Store, View } from "../store";
import { UNEDITED } from "./comparison";

/** A third choice takes the place of the oldest. */
export function toggleCompared(store: Store, name: string): void {
  const { compared } = store.state;
  const others = compared.filter((each) => each !== name && each !== UNEDITED);
  const chosen = name === UNEDITED ? [name] : [...others, name].slice(-2);
  store.set({ compared: compared.includes(name) ? others : chosen });
}

/** Ends the comparison of a set that is gone. */
export function pruneCompared({ store, signal }: View): void {
  store.watch(["kept", "edits"], signal, () => {
    const { compared, kept, edits } = store.state;
    const left = compared.filter((name) =>
      name === UNEDITED ? edits.length : kept.some((each) => each.name === name),
    );
    if (left.length < compared.length) store.setLocal({ compared: left });
  });
}
