/** The header: the set's size, verdict and figures, with the other stable communities beside it. */
import { tally } from "../colours";
import type { NodeSet } from "../cut";
import { h, setText } from "../dom";
import { amount, count, epsText, integer, percent, shortened } from "../format";
import { type Scene, shortNameOf } from "../scene";
import { changesLine } from "../sets/changes";
import { keepButton, refineButton } from "../sets/controls";
import { headlineRow, headlineText } from "../sets/makeup";
import { CUT, type View } from "../store";
import { type Judgement, judge } from "../verdict";
import { chipsPanel } from "./chips";

const MAX_GROUPS = 2;
const VERDICTS = { clear: "A clear community", weak: "A weak community", none: "Not a community" };
const HINTS = {
  conductance: "The share of the members' ties that lead outside. Lower is better separated.",
  cut: "The ties that lead outside",
  volume: "All the ties of the members",
  eps: "The accuracy. A smaller one reaches further from the seeds.",
};

export function answerPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const headline = h("strong", { class: "ppr-clip" });
  const [badge, remarks] = [h("span", { class: "ppr-verdict" }), h("span", { class: "ppr-clip" })];
  const [makeupText, reason] = [h("strong"), h("span")];
  const reasons = h("span", { class: "ppr-reason ppr-clip" }, makeupText, reason);
  const figures = Object.values(HINTS).map((title) => h("span", { title }));
  const status = h(
    "div",
    { class: "ppr-readout", role: "status" },
    h("div", { class: "ppr-headline" }, headline, " ", badge, " "),
    reasons,
    h(
      "div",
      { class: "ppr-figures" },
      " ",
      ...figures.flatMap((figure) => [figure, " "]),
      remarks,
      changesLine(view),
    ),
  );
  const [warning, advice] = [h("strong", {}), h("span", {})];
  const nothing = h("div", { class: "ppr-nothing" }, warning, advice);
  const notices = h("div", { class: "ppr-notices" });

  store.watch(["scene"], signal, () => {
    const { scene } = store.state;
    if (!scene) return;
    nothing.hidden = scene.communities.find((each) => each.isRecommended)?.verdict !== "none";
    notices.hidden = !scene.notices.length;
    notices.replaceChildren(
      ...scene.notices.map((text) => h("span", { role: "note" }, `${text} `)),
    );
  });

  let latest: { isMember: Uint8Array; judged: Judgement } | null = null;
  store.watch([...CUT, "colorBy"], signal, () => {
    const cut = store.cut;
    if (!cut) return;
    if (latest?.isMember !== cut.isMember)
      latest = { isMember: cut.isMember, judged: verdictOn(cut) };
    const { judged } = latest;
    setText(headline, `${count(cut.size, "node")} around ${seedsOf(cut.scene)}`);
    // Reworded and not hidden, so that the plot keeps its height during a drag.
    const [seeds, isNone] = [seedsOf(cut.scene), judged.verdict === "none"];
    const [lead, rest] = isNone
      ? [`No community stands out around ${seeds}.`, " You can still explore the sets near it."]
      : [`${seeds} may lie at the edge of this set.`, " The first answer was no community."];
    setText(warning, lead);
    setText(advice, rest);
    setText(badge, VERDICTS[judged.verdict]);
    badge.dataset.verdict = judged.verdict;
    const numbers = [
      amount(cut.conductance, 3),
      amount(cut.cut),
      amount(cut.volume),
      epsText(cut.frame.eps),
    ];
    Object.keys(HINTS).forEach((name, at) => {
      setText(figures[at], `${name} ${numbers[at]}`);
    });
    setText(reason, judged.reason);
    const { colorBy } = store.state;
    const top = headlineRow(store.makeup ?? []);
    setText(makeupText, top ? `${shortened(headlineText(top), 60)} · ` : "");
    const isInHeadline = top?.attribute === colorBy;
    setText(remarks, caution(cut) || (isInHeadline ? "" : groupsOf(cut, colorBy)));
    for (const line of [headline, reasons, remarks]) line.title = line.textContent ?? "";
  });
  const offers = h("div", { class: "ppr-offers" }, chipsPanel(view));
  const acts = store.kernel
    ? [h("div", { class: "ppr-acts" }, refineButton(view), keepButton(view))]
    : [];
  return h("div", { class: "ppr-answer" }, nothing, status, offers, ...acts, notices);
}

function verdictOn({ scene, members, size, cut, volume, totalVolume }: NodeSet): Judgement {
  if (size) return judge({ ...scene, totalVolume }, members, cut, volume);
  return { verdict: "none", reason: "No set fits within the volume limit at this eps." };
}

function seedsOf(scene: Scene): string {
  const [first, ...others] = scene.seeds
    .slice(0, 2)
    .map((seed) => shortened(shortNameOf(scene, seed)));
  if (scene.seeds.length > 2) return `${first} and ${integer(scene.seeds.length - 1)} more`;
  return [first, ...others].join(" and ");
}

function caution({ cut, volume, totalVolume }: NodeSet): string {
  if (cut === 0 || volume <= (totalVolume / 2) * (1 + 1e-12)) return "";
  return "more than half of the volume: φ describes the rest";
}

function groupsOf({ scene, members, size }: NodeSet, colorBy: string | null): string {
  const column = scene.columns.find(({ name }) => name === colorBy);
  if (!column || !("codes" in column)) return "";
  return tally(column.codes, members)
    .slice(0, MAX_GROUPS)
    .map(
      ([code, n]) => `${percent(n / size)} ${column.name} ${column.categories[code] ?? "missing"}`,
    )
    .join(", ");
}
