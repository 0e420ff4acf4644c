/** The entry point for a saved page, which has no kernel and no widget manager. */
import { mountApp } from "./app";
import { plainCanvas } from "./plot/plain";
import { Previews } from "./previews/cache";
import type { SavedPage } from "./protocol";
import { Store } from "./store";
import { sceneState } from "./sync";
import { startWatchers } from "./watchers";

const saved: SavedPage = JSON.parse(document.getElementById("ppr-state")?.textContent ?? "");
const view = { store: new Store(saved.status), signal: new AbortController().signal };
view.store.setLocal({
  ...sceneState(saved.scene, saved.view, view.store.state),
  levels: saved.levels,
  kept: saved.kept,
  groups: saved.groups,
});
if (saved.previews) view.store.previews = new Previews(view.store, saved.previews);
startWatchers(view);
mountApp(document.body, view, async (box) => plainCanvas(box));
