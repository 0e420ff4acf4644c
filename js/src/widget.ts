/** The entry point for anywidget. */
import type { AnyModel, AnyWidget } from "@anywidget/types";
import { mountApp } from "./app";
import { Connection } from "./host/connection";
import { emulateTraits } from "./host/links";
import { connect } from "./kernel";
import { bqplotCanvas, emptyFigure } from "./plot/bqplot";
import type { Store } from "./store";
import { startWatchers } from "./watchers";

/** The host keeps this function, so it must not be a closure that sees the store. */
const aborter = (lifetime: AbortController) => () => lifetime.abort();

/** JupyterLab holds a closed widget's model for as long as the kernel runs, so leave it nothing. */
function emptyModel(model: AnyModel): void {
  model.off();
  void emptyFigure(model);
  // A model remembers its values before the last change, so the largest go first.
  for (const trait of ["_scene", "_levels", "_view", "_kept", "_groups", "_status"])
    model.set(trait, null);
}

const widget: AnyWidget = () => {
  let live: { store: Store; connection: Connection } | undefined;
  return {
    initialize({ model }) {
      const lifetime = new AbortController();
      const connection = new Connection(model, lifetime.signal);
      const store = connect(model, connection, () => {
        lifetime.abort();
        live = undefined;
        emptyModel(model);
      });
      live = { store, connection };
      emulateTraits(model, { store, signal: lifetime.signal });
      startWatchers({ store, signal: lifetime.signal });
      return aborter(lifetime);
    },
    render({ model, el }) {
      if (!live) return;
      const { store, connection } = live;
      const lifetime = new AbortController();
      connection.watch(el, lifetime.signal);
      connection.report(lifetime.signal);
      mountApp(el, { store, signal: lifetime.signal }, (box, signal) =>
        bqplotCanvas(model, box, signal),
      );
      return aborter(lifetime);
    },
  };
};

export default widget;
