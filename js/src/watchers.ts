/** The store watchers that run once for a widget, however many views it has. */
import { updateLayouts } from "./network/layout";
import { pruneCompared } from "./sets/compare-actions";
import { recordHistory } from "./sets/history";
import type { View } from "./store";

export function startWatchers(view: View): void {
  pruneCompared(view);
  recordHistory(view);
  updateLayouts(view);
  // A mark without Python moves its node among the levels, and no new ones will come to say so.
  const { store, signal } = view;
  const refresh = () => store.hasPython || store.setLocal({ levels: [...store.state.levels] });
  store.watch(["answer"], signal, refresh);
}
