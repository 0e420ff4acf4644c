/** The node that was selected last, and what can be done with it. */
import { type Cut, rankOf } from "../cut";
import { button, h, setText } from "../dom";
import { amount, epsText, integer } from "../format";
import { addSelectedPreview } from "../previews/box";
import { fullName, nameBesidePreview } from "../scene";
import { MARKS, SIDES, toggleMark } from "../sets/marks";
import { describeWhy } from "../sets/why";
import { CUT, type View } from "../store";
import { needsPython } from "./offline";

export function detailsPanel({ store, signal }: View): HTMLElement {
  const [name, others, facts] = [
    h("strong"),
    h("span", { class: "ppr-muted" }),
    h("span", { class: "ppr-facts ppr-clip" }),
  ];
  const commandButton = (text: string, action: "similar" | "seed") =>
    button(text, () => {
      const [node, ...others] = store.state.selected.toReversed();
      store.kernel?.send({ type: "onnode", action, node, others });
    });
  const similar = commandButton("Select similar", "similar");
  const seeding = commandButton("", "seed");
  seeding.title = "Start again from the selected nodes";
  const marks = SIDES.map((mark) =>
    button(MARKS[mark].text, () => toggleMark(store, store.state.selected, mark), {
      class: `ppr-${mark}`,
      title: MARKS[mark].hint,
    }),
  );
  const question = h("span", { class: "ppr-muted" }, "Belongs?");
  const actions = h("span", { class: "ppr-tools" }, question, ...marks);
  if (store.kernel) actions.append(similar, seeding);
  needsPython({ store, signal }, similar, seeding);
  const element = h("div", { class: "ppr-details", role: "group", "aria-label": "Selected node" });
  element.append(h("span", { class: "ppr-clip" }, name, others), facts, actions);
  addSelectedPreview({ store, signal }, element);

  store.watch([...CUT, "selected", "unreached", "status"], signal, () => {
    const { selected, unreached } = store.state;
    const cut = store.cut;
    const node = selected.at(-1);
    const entry = node === undefined ? undefined : cut?.scene.entryOf.get(node);
    const info = unreached.find((each) => each.node === node);
    element.hidden = !cut || store.showsOverview || (entry === undefined && !info);
    if (!cut || element.hidden) return;
    SIDES.forEach((mark, at) => {
      marks[at].ariaPressed = String(selected.every((each) => store.marks.get(each) === mark));
    });
    setText(seeding, selected.length > 1 ? "Use as seeds" : "Use as seed");
    similar.hidden = entry === undefined || entry >= cut.scene.nReached;
    const members = store.selectedEntries.filter((each) => cut.isMember[each]).length;
    setText(
      others,
      selected.length > 1
        ? ` and ${integer(selected.length - 1)} more, ${integer(members)} in the set`
        : "",
    );
    const why = store.why;
    const said = (most: number) =>
      entry === undefined
        ? facts.textContent
        : [why && describeWhy(cut.scene, why, most), describe(cut, entry)]
            .filter(Boolean)
            .join(" · ");
    if (entry !== undefined) {
      setText(name, nameBesidePreview(cut.scene, entry));
      setText(facts, said(3) ?? "");
    } else if (info) {
      setText(name, fullName(info.label, info.caption));
      setText(facts, `Not reached by this path. Degree ${amount(info.degree)}.`);
    }
    const isReached = entry !== undefined && entry < cut.scene.nReached;
    const entering = isReached ? ` · enters at ε = ${epsText(cut.scene.entryEps[entry])}` : "";
    facts.title = said(39) + entering;
  });
  return element;
}

function describe(cut: Cut, entry: number): string {
  const rank = rankOf(cut, entry);
  const place = rank ? `rank ${integer(rank)} in the set` : "outside the set";
  const [into, out] = [amount(cut.inside[entry]), amount(cut.outside[entry])];
  const ties = `ties: ${into} inside, ${out} outside`;
  if (entry >= cut.scene.nReached)
    return `Not reached by this path${rank ? ", in the set" : ""} · ${ties}`;
  return `${place} · ${ties}`;
}
