/** The overview: the modules that the seeds fall into, the survey, and the kept sets. */
import { button, h, refill, selfHidingButton, setAttributes, setText } from "../dom";
import { count, integer } from "../format";
import { needsPython } from "../panels/offline";
import type { Groups } from "../protocol";
import { fullName } from "../scene";
import { visit } from "../sets/history";
import { keptList } from "../sets/kept";
import type { Store, View } from "../store";
import { surveyPanel } from "../survey/panel";
import { moduleCard, overlaps } from "./card";

export function openOverview(store: Store): void {
  // From a card or another set, Python must first go back to the seeds of the work.
  if (store.state.seeding.wayBack && store.hasPython) store.press("overview");
  else store.set({ onOverview: true, playing: false });
}

/** Goes to the overview, and back from it. */
export function overviewButton({ store, signal }: View): HTMLElement {
  const toggle = () =>
    store.showsOverview ? store.set({ onOverview: false }) : openOverview(store);
  const control = selfHidingButton("", toggle);
  store.watch(["scene", "onOverview", "seeding", "groups", "status", "kept"], signal, () => {
    const { scene, onOverview, seeding, groups, status, kept } = store.state;
    const hasOwnWayBack = onOverview && (groups || status.splitting) && !seeding.wayBack;
    const isEmpty = !store.kernel && !groups && !kept.length;
    control.hidden = !scene || Boolean(hasOwnWayBack) || (isEmpty && !onOverview);
    const isBack = onOverview || seeding.wayBack === "set";
    const [short, rest] = isBack ? ["Back", " to the set"] : ["‹", " Overview"];
    if (control.textContent !== short + rest)
      control.replaceChildren(short, h("span", { class: "ppr-back-word" }, rest));
    control.ariaLabel = isBack ? "Back to the set" : "Overview";
    control.title = isBack ? "" : "The modules of your seeds, other communities, and kept sets";
  });
  return control;
}

function titleOf({ nSeeds, modules, unplaced, error }: Groups): string {
  const seeds = count(nSeeds, "seed");
  if (error) return `Your ${seeds} could not be grouped`;
  if (!modules.length) return `No two of your ${seeds} share a community`;
  const beating = modules.filter(({ beatsChance }) => beatsChance).length;
  if (modules.length > 1) {
    const how = beating ? `and ${integer(beating)}` : "but none";
    const groups = count(modules.length, "module");
    return `Your ${seeds} fall into ${groups}, ${how} ${beating > 1 ? "beat" : "beats"} chance`;
  }
  const whose = unplaced.length ? `${integer(nSeeds - unplaced.length)} of your` : "Your";
  return `${whose} ${seeds} form one module, which ${beating ? "beats" : "does not beat"} chance`;
}

function groupsPanel({ store, signal }: View): HTMLElement {
  const [title, advice] = [h("strong"), h("span", { class: "ppr-muted ppr-clip" })];
  const bar = h("progress", { max: 1, "aria-label": "Grouping" });
  const together = selfHidingButton("Explore all together", () => store.set({ onOverview: false }));
  const cards = h("div", { class: "ppr-cards", role: "list", "aria-label": "Modules" });
  const alone = h("div", { class: "ppr-alone", role: "group", "aria-label": "In no module" });
  const heading = h("div", { class: "ppr-heading" }, title, bar, advice, together);
  const [caution, summary] = [h("span", { class: "ppr-caveat" }), h("summary")];
  const rest = h("div", { class: "ppr-cards", role: "list", "aria-label": "Within chance" });
  const fold = h("details", {}, summary, rest);
  const element = h("div", { class: "ppr-groups" }, heading, caution, cards, fold, alone);

  let lifetime = new AbortController();
  signal.addEventListener("abort", () => lifetime.abort());
  store.watch(["groups"], signal, () => {
    lifetime.abort();
    lifetime = new AbortController();
    const [view, { groups }] = [{ store, signal: lifetime.signal }, store.state];
    const modules = groups?.modules ?? [];
    const all = overlaps(modules).map((overlap, at) => moduleCard(view, modules[at], at, overlap));
    const leading = all.filter((_, at) => modules[at].beatsChance);
    const folded = leading.length ? all.filter((_, at) => !modules[at].beatsChance) : [];
    refill(cards, leading.length ? leading : all);
    refill(rest, folded);
    const why = `random list of ${count(groups?.nSeeds ?? 0, "node")} could give`;
    setText(summary, `${count(folded.length, "more module")} that a ${why} too (p ≥ 0.05)`);
    setText(caution, `A ${why} modules like these (p ≥ 0.05). Trust them only on other evidence.`);
    [fold.hidden, caution.hidden] = [!folded.length, !all.length || leading.length > 0];
    const isRejected = (node: number) => groups?.rejected.includes(node);
    const seeds = (groups?.unplaced ?? []).map(({ node, label, caption }) =>
      button(fullName(label, caption), () => store.actOn("open", [node]), {
        title: `${isRejected(node) ? "You said No to it" : "It shares a community with no other seed"}. Explore around it.`,
        disabled: store.kernel ? undefined : "",
      }),
    );
    if (store.kernel) needsPython(view, ...seeds);
    const part = (title: string, wanted: boolean) => {
      const some = seeds.filter((_, at) => isRejected(groups?.unplaced[at].node ?? -1) === wanted);
      return some.length ? [h("span", { class: "ppr-muted" }, title), ...some] : [];
    };
    refill(alone, [...part("On their own:", false), ...part("Rejected by you:", true)]);
    alone.hidden = !seeds.length;
  });
  store.watch(["groups", "status", "seeding", "connected"], signal, () => {
    const { groups, status, seeding, connected } = store.state;
    element.hidden = !groups && !status.splitting;
    const seeds = count(status.seeds.length, "seed");
    const waiting = connected ? `Grouping your ${seeds}…` : `Grouping your ${seeds} needs Python`;
    setText(title, groups ? titleOf(groups) : waiting);
    const canOpen = store.kernel && connected && groups?.modules.length;
    setText(advice, groups?.error || (canOpen ? "Open one, or" : ""));
    advice.title = groups?.error ?? "";
    together.hidden = Boolean(seeding.wayBack);
    bar.hidden = Boolean(groups) || !connected;
    setAttributes(bar, { value: status.splitting?.share ?? undefined });
  });
  return element;
}

export function overviewPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const survey = surveyPanel(view);
  const ask = selfHidingButton("Find other communities in the graph", () => store.press("survey"));
  ask.className = "ppr-ask";
  needsPython(view, ask);
  const kept = h(
    "div",
    { class: "ppr-overview-kept" },
    h("strong", {}, "Kept sets"),
    keptList(view),
  );
  store.watch(["status", "kept", "groups"], signal, () => {
    const { status, groups } = store.state;
    survey.hidden = !status.survey;
    ask.hidden = !store.kernel || !groups || Boolean(status.survey);
    kept.hidden = !store.state.kept.length;
  });
  const asides = h("div", { class: "ppr-alone", role: "group", "aria-label": "Also corrected" });
  store.watch(["asides", "connected"], signal, () => {
    const controls = store.state.asides.map(({ name, position }) =>
      button(name, () => visit(store, position), { disabled: store.hasPython ? undefined : "" }),
    );
    refill(asides, [h("span", { class: "ppr-muted" }, "Also corrected:"), ...controls]);
    asides.hidden = !controls.length;
  });
  const attributes = { class: "ppr-overview", role: "region", "aria-label": "Overview" };
  return h("div", attributes, groupsPanel(view), asides, survey, kept, ask);
}
