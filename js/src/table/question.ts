/** The question that heads the Review tab: does this node belong? */
import { select } from "../actions";
import type { Cut } from "../cut";
import { button, h, setLine } from "../dom";
import { amount } from "../format";
import { memo } from "../memo";
import { previewBox } from "../previews/box";
import { nameOf } from "../scene";
import { giveMark, MARKS, markKeys, SIDES } from "../sets/marks";
import type { Mark } from "../state";
import { CUT, type View } from "../store";
import { attributeFields } from "./listings";

export function questionPanel(view: View) {
  const { store, signal } = view;
  const skipped = new Set<number>();
  let entry: number | undefined;
  /** The node that was answered last. Its answer must arrive before the next can be given. */
  let answered: number | undefined;

  function answer(mark: Mark): void {
    const node = store.state.scene?.nodes[entry ?? -1];
    if (node === undefined || node === answered) return;
    answered = node;
    giveMark(store, [node], mark, true);
  }
  function skip(): void {
    skipped.add(store.state.scene?.nodes[entry ?? -1] ?? -1);
    update();
  }

  const title = button("", () => select(store, entry === undefined ? [] : [entry]), {
    class: "ppr-clip",
  });
  const [ties, facts] = [0, 1].map(() => h("small", { class: "ppr-clip" }));
  const advice = h("small", { class: "ppr-advice" });
  const preview = store.previews && previewBox(view, update);
  const answers = SIDES.map((mark) =>
    button(MARKS[mark].text, () => answer(mark), { class: `ppr-${mark}`, title: MARKS[mark].hint }),
  );
  const tools = h("span", { class: "ppr-tools" }, ...answers);
  tools.append(button("Skip", skip, { title: "Ask about another node (S)" }));
  const element = h("div", {
    class: "ppr-question",
    role: "group",
    "aria-label": "Question",
    hidden: "",
  });
  element.append(title, tools, ties, facts, preview?.element ?? "", advice);
  element.addEventListener("pointerenter", () => store.set({ hover: entry ?? null }));
  element.addEventListener("pointerleave", () => store.set({ hover: null }));

  const ask = memo((..._: unknown[]) => store.press("review"));
  function update(): void {
    const [cut, { review }] = [store.cut, store.state];
    if (element.hidden) preview?.show(undefined);
    if (!cut || element.hidden) return;
    if (!store.isMoving && !store.state.onOverview) ask(cut.isMember, store.state.seeding);
    const open = review?.questions.filter((node) => !store.marks.has(node)) ?? [];
    if (open.length && open.every((node) => skipped.has(node))) skipped.clear();
    const node = open.find((each) => !skipped.has(each));
    if (node !== answered) answered = undefined;
    entry = cut.scene.entryOf.get(node ?? -1);
    if (element.matches(":hover")) store.set({ hover: entry ?? null });
    preview?.show(node);
    if (preview) preview.element.hidden = entry === undefined;
    tools.inert = entry === undefined;
    const none = review ? "There is nothing more to ask" : store.hasPython ? "…" : "Needs Python";
    const text = store.previews?.get(node ?? -1)?.text;
    const name = cut.scene.captionsAreTexts ? "this text" : nameOf(cut.scene, entry ?? 0);
    setLine(title, entry === undefined ? none : `Does ${name} belong?`);
    [advice.textContent, advice.hidden] = [review?.advice ?? "", !review?.advice];
    setLine(ties, entry === undefined ? "" : describeTies(cut, entry, store.keptIn(node)));
    setLine(facts, entry === undefined ? "" : describeAttributes(cut, entry, text));
  }
  store.watchLate([...CUT, "review", "kept", "connected", "moving", "playing"], signal, update);
  // A mark that was refused may be given again.
  store.watch(["notice", "status"], signal, () => {
    if (store.state.notice || store.state.status.error) answered = undefined;
  });
  const keys = { ...markKeys(answer), s: skip, S: skip };
  return { element, update, keys };
}

function describeTies(cut: Cut, entry: number, keptIn: string | null): string {
  const [into, out] = [amount(cut.inside[entry], 3), amount(cut.outside[entry], 3)];
  const now = cut.isMember[entry] ? "A member now" : "Outside now";
  const kept = keptIn ? `Already kept in ${keptIn} · ` : "";
  return `${kept}${now} · ties: ${into} into the set, ${out} elsewhere`;
}

function describeAttributes(cut: Cut, entry: number, preview?: string): string {
  const fields = attributeFields(cut).filter(({ name }) => name !== cut.scene.captionColumn);
  const written = fields.flatMap(({ name, of, format }) => {
    const value = of(entry);
    const isShown =
      typeof value === "string" && preview && value.startsWith(preview.replace(/…$/, ""));
    return value === null || isShown
      ? []
      : `${name} ${typeof value === "number" ? format?.(value) : value}`;
  });
  return written.join(" · ");
}
