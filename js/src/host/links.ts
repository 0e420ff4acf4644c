/** `jslink` sets and watches the public traits. With no Python to keep them true, the page does. */
import type { AnyModel } from "@anywidget/types";
import { frameAt } from "../scene";
import type { View } from "../store";

export function standInForTraits(model: AnyModel, { store, signal }: View): void {
  function follow(trait: string, current: () => unknown, apply: (value: unknown) => void): void {
    model.on(`change:${trait}`, () => {
      if (!store.state.connected && model.get(trait) !== current()) apply(model.get(trait));
    });
  }

  const eps = () => store.state.frame?.eps ?? null;
  const size = () => store.state.size;
  follow("eps", eps, (value) => {
    const { scene, size } = store.state;
    if (!scene || typeof value !== "number") return;
    const frame = scene.frames[frameAt(scene, value)];
    store.set({ frame, size: size !== null && size <= frame.order.length ? size : null });
  });
  follow("size", size, (value) => {
    const most = store.state.frame?.order.length ?? 0;
    if (value === null) store.set({ size: null });
    else if (Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most) {
      store.set({ size: Number(value) });
    }
  });
  store.watch(["frame", "size"], signal, () => {
    if (store.state.connected) return;
    model.set("eps", eps());
    model.set("size", size());
  });
}
