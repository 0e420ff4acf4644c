/** What the controls do while Python is not connected. */
import type { View } from "../store";

export const DISCONNECTED =
  "Python is not connected, so marks move only their node and will not be saved. Search, settings, Refine and Keep are off. Run the cell again.";

/** Disables the controls whenever Python cannot be reached. */
export function needsPython({ store, signal }: View, ...controls: { disabled: boolean }[]): void {
  store.watch(["connected"], signal, () => {
    for (const control of controls) control.disabled = !store.state.connected;
  });
}
