/** Keeps the `eps` and `size` traits working for `jslink` when there is no Python to do it. */
import type { AnyModel } from "@anywidget/types";
import { showCut, showFrame } from "../actions";
import { frameAt } from "../scene";
import type { View } from "../store";

export function emulateTraits(model: AnyModel, { store, signal }: View): void {
  const shown = () => ({ eps: store.state.frame?.eps ?? null, size: store.state.shown.size });

  function readTrait(trait: "eps" | "size"): void {
    const [{ scene, frame, connected }, value] = [store.state, model.get(trait)];
    if (connected || !scene || !frame || value === shown()[trait]) return;
    if (trait === "eps" && typeof value === "number") {
      showFrame(store, scene.frames[frameAt(scene, value)]);
    } else if (trait === "size") {
      const fits = Number.isInteger(value) && value >= 1 && value <= frame.order.length;
      if (fits || value === null) showCut(store, frame, value);
    }
  }

  const traits = ["eps", "size"] as const;
  // A link may have set them before this script was loaded.
  const early = traits.filter((trait) => model.get(trait) !== shown()[trait]);
  for (const trait of traits) model.on(`change:${trait}`, () => readTrait(trait));
  store.watch(["frame", "shown", "connected"], signal, () => {
    if (store.state.connected) return;
    early.splice(0).forEach(readTrait);
    for (const trait of traits) model.set(trait, shown()[trait]);
  });
}
