/** Choosing what is compared. */
import type { Store, View } from "../store";
import { BEFORE, movesOf } from "./comparison";

/** Adds a set to the comparison, or removes it. A third replaces the oldest. */
export function toggleCompared(store: Store, name: string): void {
  const { compared } = store.state;
  const others = compared.filter((each) => each !== name && each !== BEFORE);
  const chosen = name === BEFORE ? [name] : [...others, name].slice(-2);
  store.set({ compared: compared.includes(name) ? others : chosen });
}

/** Drops a set from the comparison once it no longer exists. */
export function pruneCompared({ store, signal }: View): void {
  store.watch(["kept", "shown"], signal, () => {
    const { compared, kept, shown } = store.state;
    const left = compared.filter((name) =>
      name === BEFORE ? movesOf(shown) : kept.some((each) => each.name === name),
    );
    if (left.length < compared.length) store.setLocal({ compared: left });
  });
}
