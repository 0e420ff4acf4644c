/** The entry point for anywidget. */
import type { AnyWidget } from "@anywidget/types";
import { mountApp } from "./app";
import { Connection } from "./host/connection";
import { emulateTraits } from "./host/links";
import { connect } from "./kernel";
import { bqplotCanvas } from "./plot/bqplot";
import type { Store } from "./store";
import { startWatchers } from "./watchers";

const widget: AnyWidget = () => {
  let store: Store;
  let connection: Connection;
  return {
    initialize({ model }) {
      const lifetime = new AbortController();
      connection = new Connection(model, lifetime.signal);
      store = connect(model, connection);
      emulateTraits(model, { store, signal: lifetime.signal });
      startWatchers({ store, signal: lifetime.signal });
      return () => lifetime.abort();
    },
    render({ model, el }) {
      const lifetime = new AbortController();
      connection.watch(el, lifetime.signal);
      connection.report(lifetime.signal);
      mountApp(el, { store, signal: lifetime.signal }, (box, signal) =>
        bqplotCanvas(model, box, signal),
      );
      return () => lifetime.abort();
    },
  };
};

export default widget;
