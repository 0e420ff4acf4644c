/** The communities that a survey finds, as a profile beside a list. */
import { button, h, hasFocus, observeSize, setAttributes, setLine, setText, svg } from "../dom";
import { count, integer, significant } from "../format";
import { onKeys } from "../pointer";
import { describedBy } from "../previews/box";
import type { Survey, SurveyRow } from "../protocol";
import type { View } from "../store";
import { profileOf } from "./profile";

const IDLE_TIME = 1000; // ms that the pointer must be still before the list may change under it

const MAX_INDENT = 8;

const orderOf = (rows: SurveyRow[]) => String(rows.map(({ seed, depth }) => [seed, depth]));

function progressOf({ isOver, done, total, errors }: Survey, connected: boolean): string {
  const sample =
    isOver && done === total ? integer(total) : `${integer(done)} of ${integer(total)}`;
  const failed = errors.length ? ` ${integer(errors.length)} failed: ${errors[0]}` : "";
  const lead = !isOver && connected ? "Surveying:" : "From";
  return `${lead} ${sample} sampled seeds.${failed}`;
}

export function surveyPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const [title, progress] = [h("strong"), h("span", { class: "ppr-muted ppr-clip" })];
  const bar = h("progress", { "aria-label": "Survey" });
  const picture = svg("svg", { class: "ppr-layer" });
  const stage = h("div", { role: "img", "aria-label": "Community profile" }, picture);
  const list = h("div", { class: "ppr-survey-list", role: "group", "aria-label": "Communities" });
  const body = h("div", { class: "ppr-survey-body" }, stage, list);
  let rows = new Map<number, HTMLButtonElement>();
  let found: SurveyRow[] = [];
  let moved = 0;
  let timer: number | undefined;

  function row({ seed, size, conductance, verdict, members }: SurveyRow) {
    const control = button("", () => store.actOn("explore", [seed]), { "data-seed": seed });
    const separation = conductance
      ? `conductance ${significant(conductance, 2)}`
      : "a whole component";
    const facts = [count(size, "node"), verdict, separation].join(" · ");
    control.append(
      h(
        "strong",
        {},
        describedBy(view, members, "", members.sentence.replace(/^Distinctive words: /, "")),
      ),
      " ",
      h("small", { class: "ppr-clip", title: facts }, facts),
    );
    return control;
  }

  function fill(): void {
    clearTimeout(timer);
    const latest = store.state.status.survey?.found ?? found;
    if (found.length && performance.now() < moved + IDLE_TIME) timer = setTimeout(fill, 200);
    else if (orderOf(latest) !== orderOf(found)) {
      const focused = [...rows.values()].find(hasFocus);
      found = latest;
      rows = new Map(found.map((each) => [each.seed, rows.get(each.seed) ?? row(each)]));
      for (const { seed, depth } of found) {
        setAttributes(rows.get(seed) as HTMLElement, {
          "data-depth": depth,
          "aria-description": depth ? "Part of a larger set above" : undefined,
          style: `--ppr-depth: ${Math.min(depth, MAX_INDENT)}`,
        });
      }
      list.replaceChildren(...rows.values());
      if (focused) (focused.isConnected ? focused : [...rows.values()][0])?.focus();
      draw();
    }
    [...rows.values()].forEach((control, at) => {
      control.disabled = !store.state.connected;
      control.tabIndex = at ? -1 : 0;
    });
  }

  function draw(): void {
    if (size.width) picture.replaceChildren(...profileOf(found, size));
  }

  const seedOf = ({ target }: Event) =>
    (target as Element).closest("[data-seed]")?.getAttribute("data-seed");
  function point(event: Event): void {
    const seed = seedOf(event);
    for (const each of body.querySelectorAll("[data-seed]")) {
      each.classList.toggle("ppr-hover", each.getAttribute("data-seed") === seed);
    }
    const control = seed && stage.contains(event.target as Node) && rows.get(Number(seed));
    if (control)
      list.scrollTop = control.offsetTop - (list.clientHeight - control.offsetHeight) / 2;
  }
  for (const type of ["pointerover", "focusin"]) body.addEventListener(type, point);
  body.addEventListener("pointermove", () => {
    moved = performance.now();
  });
  stage.addEventListener("click", (event) => rows.get(Number(seedOf(event) ?? -1))?.click());
  const step = (by: number) => {
    const controls = [...rows.values()];
    controls[controls.findIndex(hasFocus) + by]?.focus();
  };
  onKeys(list, { ArrowDown: () => step(1), ArrowUp: () => step(-1) });

  const size = observeSize(stage, signal, draw);
  store.watch(["status", "connected"], signal, () => {
    const [{ survey }, { connected }] = [store.state.status, store.state];
    if (!survey) return;
    const { isOver, done, total, found: all } = survey;
    const none = isOver
      ? "No community stands out"
      : connected
        ? "Looking for communities"
        : "No seeds yet";
    const some = `${count(all.length, "community", "communities")} to start from`;
    setText(title, all.length ? some : none);
    const invitation = all.length
      ? "Click one, or find a node above. Parts are indented."
      : "Find a node above to explore around it.";
    setLine(progress, `${invitation} ${progressOf(survey, connected)}`);
    list.dataset.empty = isOver ? "No sampled seed lies in a set that stands out from chance." : "";
    Object.assign(bar, { max: total || 1, value: done, hidden: isOver || !connected });
    fill();
  });
  signal.addEventListener("abort", () => clearTimeout(timer));
  const heading = h("div", { class: "ppr-heading" }, title, progress, bar);
  return h("div", { class: "ppr-survey" }, heading, body);
}
