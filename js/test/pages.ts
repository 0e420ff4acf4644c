/** Stores that hold the saved pages of cases.json, which cases.py writes. */
import { vi } from "vitest";
import type { Cut } from "../src/cut";
import type { Command, SavedPage } from "../src/protocol";
import { recordHistory } from "../src/sets/history";
import { Store } from "../src/store";
import { sceneState } from "../src/sync";
import cases from "./cases.json";

export { cases };

export function open(page: unknown) {
  const saved = page as SavedPage;
  const store = new Store(saved.status);
  store.setLocal({
    ...sceneState(saved.scene, saved.view, store.state),
    kept: saved.kept,
    levels: saved.levels,
  });
  recordHistory({ store, signal: new AbortController().signal });
  const cut = () => store.cut as Cut;
  const { labels, nodes } = cut().scene;
  return {
    store,
    cut,
    nodesOf: (names: string[]) => names.map((name) => nodes[labels.indexOf(name)]),
    members: () => Array.from(cut().members, (entry) => labels[entry]),
  };
}

/** Gives the store a kernel that only notes what it is told. */
export function connect(store: Store) {
  const kernel = { send: vi.fn<(command: Command) => void>(), changed: vi.fn(), download() {} };
  store.kernel = kernel;
  return kernel;
}
