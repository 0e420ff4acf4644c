/**
 * Keeping the store in sync with Python.
 *
 * Changes go out as messages, not as traits. While a kernel is busy, ipywidgets holds traits back,
 * and a cell that was run after the slider moved would still see the old set. Python answers each
 * message with its whole view and an acknowledgement (`ack`). The page applies a view only once its
 * latest message is acknowledged, so that an old reply never undoes a newer change.
 */
import type { AnyModel } from "@anywidget/types";
import { download } from "./export/download";
import type { Connection } from "./host/connection";
import { afterPaint } from "./late";
import { zoomKept } from "./plot/domain";
import { Previews } from "./previews/cache";
import type { Command, PackedScene, Reply, View } from "./protocol";
import { unpackScene } from "./scene";
import { decodeMessage, fromBase64 } from "./serialization";
import { placeOf, positionOf } from "./sets/history";
import type { State } from "./state";
import { CUT, Store } from "./store";
import { sceneState, viewState } from "./sync";

// Every message makes JupyterLab redraw its toolbar twice, which costs more than a slider's step.
// So a drag or play reports when it ends, and a few times a second on the way.
const [REPORT_INTERVAL, HOVER_INTERVAL] = [350, 100]; // ms

const NO_LEVELS: State["levels"] = [];

export function connect(model: AnyModel, connection: Connection, onClosing: () => void): Store {
  const store = new Store(model.get("_status"));
  if (model.get("_has_previews")) store.previews = new Previews(store);
  const client = Math.random().toString(36).slice(2);
  let [sent, received] = [0, 0];
  let revision: number | undefined;
  let unsent: Partial<Extract<Command, { type: "change" }>> | null = null;
  let timer: number | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (!unsent) return;
    connection.send({ type: "change", ack: `${client} ${++sent}`, ...unsent });
    unsent = null;
  }

  /** The node that Python knows to be under the pointer, and whether a report of it is on its way. */
  let [hovered, isReporting]: [number | null, boolean] = [null, false];
  /** One report at a time, so that none queue behind a running cell. */
  function reportHover(): void {
    const { scene, hover } = store.state;
    const node = scene?.nodes[hover ?? -1] ?? null;
    if (isReporting || node === hovered) return;
    [hovered, isReporting] = [node, true];
    connection.send({ type: "hover", node, token: client });
  }
  function receiveHover(node: number | null, token?: string): void {
    if (token !== client) {
      hovered = node;
      store.setLocal({ hover: store.state.scene?.entryOf.get(node ?? -1) ?? null });
      return;
    }
    setTimeout(() => {
      isReporting = false;
      if (hovered === node) reportHover();
    }, HOVER_INTERVAL);
  }

  function changed(patch: Partial<State>): void {
    const { scene, selected, colorBy } = store.state;
    if ("hover" in patch) reportHover();
    if (scene && CUT.some((key) => key in patch)) {
      unsent = { ...unsent, place: placeOf(positionOf(store.state)) };
    }
    if ("selected" in patch) unsent = { ...unsent, selected };
    if ("colorBy" in patch) unsent = { ...unsent, colorBy };
    if (!store.isMoving) flush();
    else if (unsent) timer ??= setTimeout(flush, REPORT_INTERVAL);
  }

  const receiveLevels = () => store.setLocal({ levels: model.get("_levels") ?? NO_LEVELS });

  function receive(): void {
    const view = decodeMessage<View>(model.get("_view"));
    const { scene } = store.state;
    const packed = () => decodeMessage<PackedScene>(model.get("_scene"));
    const [sender, serial] = view.ack?.split(" ") ?? [];
    if (sender === client) received = Number(serial);
    const isAnswered = received === sent && !unsent;
    if (view.scene !== (scene?.id ?? null)) {
      const next = sceneState(packed(), view, store.state);
      if (next.scene && next.frame)
        next.zoom = zoomKept(scene, store.state.zoom, next.scene, next.frame.eps);
      receiveLevels();
      store.setLocal({ ...next, hover: next.scene?.entryOf.get(hovered ?? -1) ?? null });
    } else {
      if (scene && scene.version !== view.version)
        store.setLocal({ scene: unpackScene(packed(), scene.frames) });
      if (isAnswered) store.setLocal(viewState(scene, view, store.state));
    }
    revision ??= view.revision;
    if (isAnswered && revision !== view.revision) {
      revision = view.revision;
      // Wait until the host has stored this update. Setting `_seen` makes marimo rerun cells.
      queueMicrotask(() => {
        model.set("_seen", revision);
        model.save_changes();
      });
    }
  }

  store.kernel = {
    changed,
    send(command) {
      flush();
      connection.send(command);
    },
    download(what, suffix) {
      this.send({ type: "save", token: client, what, suffix });
    },
  };
  receive();
  for (const key of ["kept", "groups", "status"]) {
    const copy = () => store.setLocal({ [key]: model.get(`_${key}`) });
    model.on(`change:_${key}`, copy);
    copy();
  }
  connection.onChange = () => store.setLocal({ connected: connection.isOpen });
  connection.onChange();
  model.on("change:_view", receive);
  model.on("change:_levels", () => afterPaint(receiveLevels)); // a mark's set shows first
  model.on("msg:custom", (reply: Reply) => {
    switch (reply.type) {
      case "polled":
        return connection.answered();
      case "hover":
        return receiveHover(reply.node, reply.token);
      case "closing":
        return onClosing();
      case "matches":
        return store.setLocal({ matches: reply });
      case "words":
        return store.setLocal({ words: reply });
      case "ready":
        return store.previews?.receive(reply.previews);
      case "saved":
        if (reply.token !== client) return;
        return download(new Blob([fromBase64(reply.content)]), reply.name);
      case "notice":
        return store.setLocal({ notice: reply.text });
      default:
        throw new TypeError(`Unknown message: ${JSON.stringify(reply satisfies never)}`);
    }
  });
  return store;
}
