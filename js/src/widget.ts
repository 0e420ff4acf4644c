/** The entry point for anywidget. */
import type { AnyWidget } from "@anywidget/types";
import { mountApp } from "./app";
import { connect } from "./kernel";
import { keepLaidOut } from "./network/layout";
import { bqplotCanvas } from "./plot/bqplot";
import type { Store } from "./store";

const widget: AnyWidget = () => {
  let store: Store;
  return {
    initialize({ model }) {
      const life = new AbortController();
      store = connect(model);
      keepLaidOut({ store, signal: life.signal });
      return () => life.abort();
    },
    render({ model, el }) {
      const life = new AbortController();
      mountApp(el, { store, signal: life.signal }, (box, signal) =>
        bqplotCanvas(model, box, signal),
      );
      return () => life.abort();
    },
  };
};

export default widget;
