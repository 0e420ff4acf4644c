/** The search box. Python searches the whole graph; a saved page searches the nodes it holds. */
import { clamp } from "../axes";
import { h, hasFocus, setAttributes } from "../dom";
import { amount, integer, shortened } from "../format";
import { hideFromHost, onKeys } from "../pointer";
import type { NodeInfo } from "../protocol";
import { fullName } from "../scene";
import type { State } from "../state";
import type { Store, View } from "../store";
import { needsPython } from "./offline";
import { dropDown } from "./popover";

const TYPING_PAUSE = 80; // ms
const [MAX_LISTED, SHORTEST_PART] = [8, 3];

type Matches = NonNullable<State["matches"]>;

/** As pprwidget/graph/search.py: whole names, their starts and their parts, and then other texts. */
function findIn({ state: { scene }, previews }: Store, query: string): Matches {
  const [folded, found] = [query.trim().toLowerCase(), new Map<number, string>()];
  const { labels = [], captions, nodes = [], degrees = [], columns = [] } = scene ?? {};
  const names = [labels, captions ?? []].map((each): [string, string[]] => ["", each]);
  const texts = columns.flatMap((column): [string, string[]][] =>
    "codes" in column ? [[column.name, Array.from(column.codes, (c) => column.categories[c])]] : [],
  );
  texts.push(["preview", Array.from(nodes, (node) => previews?.get(node)?.text ?? "")]);
  const [isWhole, isPart] = [(t: string) => t === folded, (t: string) => t.includes(folded)];
  const isValueOf = (name: string, text: string) =>
    folded.startsWith(name.toLowerCase()) &&
    folded.slice(name.length).replace(/^[ :=]+/, "") === text;
  for (const [lists, test] of [
    [names, isWhole],
    [names, (text: string) => text.startsWith(folded)],
    [names, isPart],
    [texts, (text: string, name: string) => isWhole(text) || isValueOf(name, text)],
    [folded.length >= SHORTEST_PART ? texts : [], isPart],
  ] as const) {
    for (const [where, list] of folded ? lists : [])
      for (const [entry, text] of list.entries())
        if (text && !found.has(entry) && test(text.toLowerCase(), where))
          found.set(entry, where && `${where}: ${shortened(text, 40)}`);
  }
  const first = [...found.keys()].slice(0, MAX_LISTED);
  return {
    query,
    matches: first.map((entry) => ({
      node: nodes[entry],
      label: labels[entry],
      caption: captions?.[entry] ?? "",
      degree: degrees[entry],
    })),
    foundIn: first.map((entry) => found.get(entry) ?? ""),
    nodes: Array.from(found.keys(), (entry) => nodes[entry]),
    why: "No match among the nodes that this page holds",
  };
}

export function searchPanel({ store, signal }: View): HTMLElement {
  const id = `ppr-matches-${Math.random().toString(36).slice(2)}`;
  const input = h("input", {
    type: "text",
    role: "combobox",
    "aria-label": "Find a node",
    "aria-controls": id,
    "aria-autocomplete": "list",
    placeholder: store.kernel ? "Find a node, or paste a list…" : "Find a node…",
    autocomplete: "off",
    spellcheck: false,
  });
  const list = h("div", { id, role: "listbox", "aria-label": "Matches" });
  const hint = h("div", { class: "ppr-muted" });
  const box = h("div", { class: "ppr-popover ppr-matches", hidden: "" }, list, hint);
  let matches: NodeInfo[] | null = null; // null until the kernel answers
  let active = 0;
  let early: { asSeed: boolean } | null = null; // Enter came before the answer
  let wasPasted = false;
  let timer: number | undefined;

  function choose(match: NodeInfo, asSeed: boolean): void {
    const { unreached } = store.state;
    if (!store.kernel) store.set({ selected: [match.node], onOverview: false });
    else if (asSeed || store.showsOverview) store.actOn("add", [match.node]);
    else store.set({ selected: [match.node], unreached: [...unreached, match] });
    input.value = "";
    draw();
  }

  /** The last option takes all matches: as the selection, or on the overview as seeds. */
  const nToSelect = () => {
    const { length } = store.state.matches?.nodes ?? [];
    return matches && length > 1 ? length : 0;
  };
  const takesSeeds = () => store.showsOverview && store.kernel;
  function selectAll(): void {
    const nodes = store.state.matches?.nodes ?? [];
    if (takesSeeds()) store.actOn("add", nodes);
    else store.set({ selected: nodes.toReversed(), onOverview: false });
    input.value = "";
    draw();
  }

  function addList(text: string): void {
    store.kernel?.send({ type: "paste", text });
    input.value = "";
    draw();
  }
  /** A name may hold commas and spaces, so text is a list only if it matches no node. */
  const isList = (separator: RegExp) =>
    Boolean(store.kernel) && matches?.length === 0 && separator.test(input.value.trim());

  function option(match: NodeInfo, at: number): HTMLElement {
    const where = store.state.matches?.foundIn[at];
    const add = h(
      "span",
      { class: "ppr-add", title: "Add to seeds", "aria-hidden": true },
      "+ seed",
    );
    return row(
      at,
      (event) => choose(match, event.target === add || event.shiftKey),
      h("span", { class: "ppr-clip" }, fullName(match.label, match.caption)),
      h("small", { class: "ppr-clip" }, where || `degree ${amount(match.degree)}`),
      ...(store.showsOverview || !store.kernel ? [] : [add]),
    );
  }

  function row(at: number, onClick: (event: MouseEvent) => void, ...parts: HTMLElement[]) {
    const element = h("div", { id: `${id}-${at}`, role: "option", "aria-selected": at === active });
    element.append(...parts);
    element.addEventListener("click", onClick);
    return element;
  }

  function draw(): void {
    dropDown(box, Boolean(input.value.trim()) && hasFocus(input));
    list.replaceChildren(...(matches ?? []).map(option));
    if (matches && nToSelect()) {
      const those = `all ${integer(nToSelect())} matches`;
      const text = takesSeeds() ? `Add ${those} as seeds` : `Select ${those}`;
      list.append(row(matches.length, selectAll, h("b", {}, text)));
    }
    const keys = store.showsOverview
      ? `Enter makes it ${store.state.scene ? "a" : "the"} seed`
      : "Enter selects; Shift+Enter adds a seed";
    const asList = isList(/[,;\s]/) ? " Enter reads it as a list of seeds." : "";
    const found = store.kernel ? keys : "Enter selects";
    const missed = (store.state.matches?.why || "No node matches.") + asList;
    hint.textContent = !matches ? "Searching…" : matches.length ? found : missed;
    setAttributes(input, {
      "aria-expanded": !box.hidden,
      "aria-activedescendant": !box.hidden && matches?.length ? `${id}-${active}` : undefined,
    });
  }

  function move(by: number): void {
    active = clamp(active + by, 0, Math.max(list.children.length - 1, 0));
    draw();
  }

  input.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text").trim() ?? "";
    if (!store.kernel || !/[\r\n\t]/.test(text)) return;
    event.preventDefault();
    addList(text);
  });
  input.addEventListener("input", (event) => {
    wasPasted = (event as InputEvent).inputType === "insertFromPaste";
    [matches, active, early] = [null, 0, null];
    clearTimeout(timer);
    const { kernel } = store;
    if (kernel)
      timer = setTimeout(() => kernel.send({ type: "search", query: input.value }), TYPING_PAUSE);
    else store.setLocal({ matches: findIn(store, input.value) });
    draw();
  });
  input.addEventListener("focus", draw);
  input.addEventListener("blur", draw);
  box.addEventListener("mousedown", (event) => hideFromHost(input, event));
  input.tabIndex = 0;
  onKeys(input, {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    Enter({ shiftKey }) {
      if (!matches) early = { asSeed: shiftKey };
      else if (isList(/[,;\s]/)) addList(input.value);
      else if (active === matches.length && nToSelect()) selectAll();
      else if (!box.hidden && matches.length) choose(matches[active], shiftKey);
    },
    Escape() {
      if (!input.value) store.set({ selected: [] });
      input.value = "";
      draw();
    },
  });
  store.watch(["matches"], signal, () => {
    const answer = store.state.matches;
    if (answer?.query === input.value) matches = answer.matches;
    if (early && matches?.length) choose(matches[0], early.asSeed);
    else if (isList(early ? /[,;\s]/ : /[,;]/) && (early || wasPasted)) addList(input.value);
    if (matches) early = null;
    draw();
  });
  needsPython({ store, signal }, input);
  return h("div", { class: "ppr-anchor ppr-search" }, input, box);
}
