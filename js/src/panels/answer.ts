/** The header's second and third rows: the set's size and verdict, and why. */
import { showCutPoint } from "../actions";
import { tally } from "../colours";
import type { Cut, NodeSet } from "../cut";
import { button, h, setLine, setText, spaced } from "../dom";
import { amount, count, epsText, integer, shortened } from "../format";
import { memo } from "../memo";
import { openOverview } from "../overview/panel";
import { isShaded } from "../plot/curves";
import type { ListTest } from "../protocol";
import { entriesOf, shortNameOf } from "../scene";
import { changesLine } from "../sets/changes";
import { movesOf } from "../sets/comparison";
import { refineButton } from "../sets/controls";
import { comparisonBar } from "../sets/kept";
import { headlineOf, headlineText } from "../sets/makeup";
import { CUT, type Store, type View } from "../store";
import { VERDICTS, verdictOn } from "../verdict";
import { WIDTHS, watchWidth } from "../widths";
import { popover } from "./popover";
import { sizesPanel } from "./sizes";

const HINTS = {
  conductance: "The share of the members' ties that lead outside. Lower is better separated.",
  cut: "The ties that lead outside",
  volume: "All the ties of the members",
  eps: "The accuracy, ε. A smaller one reaches further from the seeds.",
};

export function answerPanel(view: View, root: HTMLElement): HTMLElement {
  const { store, signal } = view;
  const headline = h("strong", { class: "ppr-clip" });
  const badge = h("span", { class: "ppr-verdict" });
  const makeup = h("span", { class: "ppr-remark ppr-clip" });
  const chance = h("span", { class: "ppr-chance ppr-clip" });
  const reason = h("span", { class: "ppr-reason ppr-clip" });
  const caveat = h("span", { class: "ppr-caveat ppr-clip" });

  const changes = changesLine(view);
  const apart = button("", () => openOverview(store), { class: "ppr-apart ppr-clip" });
  store.watch(["seeding"], signal, () => {
    setText(apart, store.state.seeding.apart);
    apart.hidden = !store.state.seeding.apart;
  });

  const judged = memo((_: Uint8Array, test: ListTest | null) => verdictOn(store.cut as Cut, test));
  store.watch([...CUT, "colorBy", "levels"], signal, () => {
    const cut = store.cut;
    if (!cut) return;
    const { shown, seeding, colorBy } = store.state;
    const { seeds, listTest } = seeding;
    const known = shown.origin === "cut" ? null : shown.judgement;
    const { verdict, reason: why } = known ?? judged(cut.isMember, listTest);
    const leaders = shown.origin === "cut" ? null : seeding.leaders;
    const names = leaders?.names.slice(0, 2).map((name) => shortened(name));
    const title = names ? ` including ${names.join(" and ")}` : seedsOf(cut, seeds);
    setLine(headline, count(cut.size, "node") + title);
    setText(badge, VERDICTS[verdict]);
    badge.dataset.verdict = verdict;
    // No other message may take the place of this one.
    setLine(chance, listTest?.sentence ?? "");
    [chance.hidden, chance.dataset.beatsChance] = [!listTest, String(listTest?.beatsChance)];
    setLine(reason, why.replace(listTest?.sentence ?? "", "").trim());
    const caveats = shown.origin === "answer" ? [...shown.caveats] : [];
    if (verdict === "none" && shown.origin === "answer" && !caveats.length)
      caveats.push(adviceOn(store));
    if (!cut.prefix) caveats.push("No set fits within the volume limit at this ε.");
    setLine(caveat, caveats.join(" "));
    // The line has room for one message. Details has the others.
    caveat.hidden = !caveats.length;
    changes.hidden = !caveat.hidden || !movesOf(shown);
    reason.hidden = !caveat.hidden || !changes.hidden;
    const who = store.bands[store.level]?.whole;
    const sentence = who?.areLabels ? "" : who?.sentence;
    const top = sentence ?? headlineOf(store.makeup ?? [], cut.size);
    setLine(makeup, shortened(commonest(cut, colorBy) || top, 120));
  });
  watchWidth(root, WIDTHS.twoPanels, signal, (isNarrower) => {
    if (isNarrower) chance.before(badge, " ", apart, " ");
    else makeup.before(badge, " ", apart, " ");
  });
  const acts = [
    ...(store.kernel ? [refineButton(view)] : []),
    figuresPopover(view, chance, reason, caveat),
  ];
  const quiet = { "aria-live": "off" };
  const element = h(
    "div",
    { class: "ppr-answer", role: "status", "aria-atomic": false },
    h(
      "div",
      { class: "ppr-headline" },
      ...spaced(headline, badge, apart, makeup, sizesPanel(view)),
    ),
    h(
      "div",
      { class: "ppr-reasons" },
      ...[chance, reason, caveat, changes].flatMap((part) => [" ", part]),
      h("span", { class: "ppr-acts", ...quiet }, ...acts),
      comparisonBar(view),
    ),
  );
  store.watch(["scene", "onOverview"], signal, () =>
    element.toggleAttribute("hidden", store.showsOverview),
  );
  return element;
}

/** The figures for experts, and the sentences that the header has no room for. */
function figuresPopover({ store, signal }: View, ...sentences: HTMLElement[]): HTMLElement {
  const figures = Object.values(HINTS).map((hint) => h("div", { "data-hint": hint }));
  const [whole, caution] = [h("p"), h("p", { class: "ppr-muted" })];
  const path = h("p", {
    class: "ppr-muted",
    title:
      "A trajectory is one node's line. ε is the error allowed, α the chance of following an edge, " +
      "and ρ the share of ε that each step leaves behind.",
  });
  store.watch(["scene", "status"], signal, () => setText(path, describePath(store)));
  const least = button("Go to the least conductance", () => {
    if (store.state.scene) showCutPoint(store, store.state.scene.best);
    close();
  });
  const content = h("div", { class: "ppr-figures" });
  content.append(...spaced(whole, ...figures, caution, path), least);
  const { element, close } = popover("Details", content, () => {
    store.set({ playing: false });
    whole.textContent = sentences.map(({ textContent }) => textContent).join(" ");
  });
  element.addEventListener("focusout", ({ relatedTarget }) => {
    if (!element.contains(relatedTarget as Node | null)) whole.textContent = "";
  });
  store.watch(CUT, signal, () => {
    const cut = store.cut;
    if (!cut) return;
    const { conductance, volume, totalVolume, frame } = cut;
    const numbers = [amount(conductance, 3), amount(cut.cut), amount(volume), epsText(frame.eps)];
    Object.keys(HINTS).forEach((name, at) => {
      setText(figures[at], `${name} ${numbers[at]}`);
    });
    const isLarge = cut.cut > 0 && volume > (totalVolume / 2) * (1 + 1e-12);
    const warning = "The set has more than half of the volume, so conductance describes the rest.";
    setText(caution, isLarge ? warning : "");
  });
  return element;
}

function describePath({ state: { scene, status } }: Store): string {
  if (!scene) return "";
  const { solver, alpha, rho } = status.settings;
  const lines = count(scene.nReached, "trajectory", "trajectories");
  return [
    `${lines}, ${isShaded(scene) ? "shaded by density" : "all drawn"}`,
    `${count(scene.nRecords, "value")} of ε`,
    `solver ${solver}, α ${alpha}, ρ ${rho}`,
  ].join(" · ");
}

/** What follows the size, such as " around A and B" or ", with 14 of 15 seeds". */
function seedsOf({ scene, isMember }: NodeSet, seeds: number[]): string {
  const inside = entriesOf(scene, seeds).filter((entry) => isMember[entry]);
  if (inside.length < seeds.length) {
    if (seeds.length === 1) return " without the seed";
    return ` with ${integer(inside.length)} of ${count(seeds.length, "seed")}`;
  }
  if (seeds.length > 2) return ` with all ${count(seeds.length, "seed")}`;
  const names = inside.map((seed) =>
    shortened(shortNameOf(scene, seed), inside.length > 1 ? 28 : 40),
  );
  return ` around ${names.map((name) => (scene.captionsAreTexts ? `“${name}”` : name)).join(" and ")}`;
}

/** For an answer that is no community. It must not deny what the levels offer. */
function adviceOn({ bands }: Store): string {
  return bands.some(({ verdict }) => verdict !== "none")
    ? "Another level does stand out."
    : "No community stands out here.";
}

/** The most common value of the attribute that colours the nodes. */
function commonest({ scene, members, size }: NodeSet, colorBy: string | null): string {
  const column = scene.columns.find(({ name }) => name === colorBy);
  if (!column || !("codes" in column) || !size) return "";
  const [[code, n]] = tally(column.codes, members);
  const value = column.categories[code];
  return value === undefined
    ? ""
    : headlineText({ share: n / size, attribute: column.name, value });
}
