/** The entry point for anywidget. */
import type { AnyWidget } from "@anywidget/types";
import { mountApp } from "./app";
import { Line } from "./host/line";
import { standInForTraits } from "./host/links";
import { connect } from "./kernel";
import { bqplotCanvas } from "./plot/bqplot";
import type { Store } from "./store";
import { keepUp } from "./upkeep";

const widget: AnyWidget = () => {
  let store: Store;
  let line: Line;
  return {
    initialize({ model }) {
      const life = new AbortController();
      line = new Line(model, life.signal);
      store = connect(model, line);
      standInForTraits(model, { store, signal: life.signal });
      keepUp({ store, signal: life.signal });
      return () => life.abort();
    },
    render({ model, el }) {
      const life = new AbortController();
      line.watch(el, life.signal);
      mountApp(el, { store, signal: life.signal }, (box, signal) =>
        bqplotCanvas(model, box, signal),
      );
      return () => life.abort();
    },
  };
};

export default widget;
