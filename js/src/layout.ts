/** The whole explorer. As it narrows, the network and then the plot become tabs of the table. */
import { button, h } from "./dom";
import { overviewPanel } from "./overview/panel";
import { detailsPanel } from "./panels/details";
import { footerPanel } from "./panels/footer";
import { type Context, orOverview, PARTS } from "./parts";
import { tablePanel } from "./table/panel";
import type { Tab } from "./table/tabs";
import { WIDTHS, watchWidth } from "./widths";

export function wholeExplorer(context: Context): HTMLElement[] {
  const { store, signal, root } = context;
  const is = { threePanels: true, twoPanels: true, expanded: false };
  const plotTab: Tab = {
    name: "Plot",
    hint: "How close each node is to the seeds",
    isOffered: () => !is.twoPanels,
  };
  const networkTab: Tab = {
    name: "Network",
    hint: "The set and its neighbours",
    isOffered: () => !is.threePanels,
  };
  const toggle = () => {
    is.expanded = !is.expanded;
    table.arrange();
  };
  const expand = button("⤢", toggle, { "aria-label": "Give the table the whole widget" });

  const figure = h(
    "div",
    { class: "ppr-figure" },
    ...PARTS.plot(context),
    ...PARTS.slider(context),
  );
  const [network] = PARTS.network(context);
  const body = h("div", { class: "ppr-body" }, figure);
  const table = tablePanel(context, root, {
    tabs: [plotTab, networkTab],
    tools: [expand],
    show(open) {
      expand.hidden = !is.twoPanels || open !== undefined;
      expand.ariaPressed = String(is.expanded);
      const isWhole = is.expanded && !expand.hidden;
      // They keep their sizes behind the open tab, so that they need not be drawn again.
      network.classList.toggle("ppr-behind", isWhole || (!is.threePanels && open !== networkTab));
      figure.classList.toggle("ppr-behind", isWhole || (!is.twoPanels && open !== plotTab));
      body.classList.toggle("ppr-whole", isWhole);
    },
  });
  body.append(h("div", { class: "ppr-right" }, network, ...table.elements));
  for (const limit of ["threePanels", "twoPanels"] as const)
    watchWidth(root, WIDTHS[limit], signal, (isNarrower) => {
      is[limit] = !isNarrower;
      table.arrange();
    });
  root.style.setProperty("--ppr-height", `${store.state.status.height}px`);
  return [
    ...PARTS.header(context),
    ...orOverview(context, body, overviewPanel(context)),
    h("div", { class: "ppr-foot" }, detailsPanel(context), footerPanel(context)),
  ];
}
