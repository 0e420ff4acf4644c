/** A module's card: its seeds, p and size, a small drawing, and its leading members. */
import { button, h, setText, svg } from "../dom";
import { count, integer, percent } from "../format";
import { describedBy } from "../previews/box";
import type { Module } from "../protocol";
import { isSamePosition } from "../sets/history";
import { listed } from "../sets/names";
import type { View } from "../store";
import { draw } from "./drawing";

const VERDICTS = { clear: "a clear community", weak: "a weak community", none: "no community" };
const CLOSE_BUT_NONE = "its seeds lie close together, but the nodes around them form no community";

/** For each module, a remark if another holds over half of its members. */
export function overlaps(modules: Module[]): string[] {
  const holders = new Map<number, number[]>();
  for (const [at, { nodes }] of modules.entries())
    for (const node of nodes) holders.get(node)?.push(at) ?? holders.set(node, [at]);
  return modules.map(({ nodes }, at) => {
    const shared = modules.map(() => 0);
    for (const node of nodes) for (const other of holders.get(node) ?? []) shared[other]++;
    const likeness = (other: number) =>
      shared[other] / (nodes.length + modules[other].nodes.length);
    const [best] = [...modules.keys()]
      .filter((other) => other !== at && 2 * shared[other] > nodes.length)
      .sort((a, b) => likeness(b) - likeness(a));
    if (best === undefined) return "";
    return `Shares ${percent(shared[best] / nodes.length)} of its members with module ${best}`;
  });
}

export function moduleCard(view: View, module: Module, at: number, overlap: string): HTMLElement {
  const { store, signal } = view;
  const { nodes, seeds, leadingSeeds, others, verdict, position } = module;
  const some = leadingSeeds.count < seeds.length ? `${integer(leadingSeeds.count)} of ` : "";
  const picture = svg("svg", { "aria-hidden": true });
  const line = (lead: string, text: string, whole = text) =>
    h("span", { class: "ppr-clip", title: whole }, h("small", {}, lead), text);
  const open = button("", () => store.kernel?.send({ type: "open", module: at }), {
    class: "ppr-card-body",
  });
  const title = "How often a random list as long as yours would have seeds as close together";
  const marks = {
    class: "ppr-verdict",
    "data-beats-chance": module.beatsChance && verdict !== "none",
    title,
  };
  const heading = h("span", { class: "ppr-card-title" });
  heading.append(h("strong", {}, some + count(seeds.length, "seed")), " ");
  heading.append(h("span", marks, module.pText), " ", count(nodes.length, "node"));
  open.append(heading, picture, " ", line("★ ", listed(leadingSeeds, 4), listed(leadingSeeds, 39)));
  if (others) open.append(" ", describedBy(view, others, "with ", others.sentence));
  const close = module.beatsChance && verdict === "none" && CLOSE_BUT_NONE;
  open.append(
    " ",
    h("small", {}, `Module ${at}: ${close || `its nodes form ${VERDICTS[verdict]}`}`),
  );
  for (const remark of [overlap, module.isReseeded && "p is that of its seeds before your marks"])
    if (remark) open.append(" ", h("small", { class: "ppr-caveat" }, remark));
  const keep = button("Keep", () => store.kernel?.send({ type: "keep", name: null, module: at }), {
    class: "ppr-card-keep",
    "aria-label": `Keep the module of ${listed(leadingSeeds, 2)}`,
  });
  store.watch(["kept", "connected"], signal, () => {
    const isKept = store.state.kept.some((each) => isSamePosition(each.position, position));
    open.disabled = !store.kernel || !store.state.connected;
    open.title = open.disabled ? "Opening a module needs Python" : "";
    [keep.hidden, keep.disabled] = [!store.kernel, open.disabled || isKept];
    setText(keep, isKept ? "Kept" : "Keep");
  });
  // A long list has hundreds of cards, so each is laid out only once it is in sight.
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    if (leadingSeeds.count) draw(picture, module.drawing);
  });
  observer.observe(picture);
  signal.addEventListener("abort", () => observer.disconnect());
  return h("div", { class: "ppr-card", role: "listitem" }, open, keep);
}
