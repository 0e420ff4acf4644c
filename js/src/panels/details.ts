/** The node that was selected last, and what can be done with it. */
import { type Cut, rankOf } from "../cut";
import { button, h, setLine, setText } from "../dom";
import { amount, epsText, integer } from "../format";
import { addSelectedPreview } from "../previews/box";
import { fullName, nameBesidePreview } from "../scene";
import { MARKS, SIDES, toggleMark } from "../sets/marks";
import { describeWhy } from "../sets/why";
import { CUT, type View } from "../store";
import { needsPython } from "./offline";

export function detailsPanel({ store, signal }: View): HTMLElement {
  const name = h("strong");
  const others = h("span", { class: "ppr-muted" });
  const facts = h("span", { class: "ppr-facts ppr-clip" });
  const similar = button("Select similar", () => store.actOn("similar", store.state.selected));
  const seeding = button("", () => store.actOn("seed", store.state.selected));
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
    if (entry !== undefined) {
      const { scene } = cut;
      const said = (most: number) =>
        [store.why && describeWhy(scene, store.why, most), describe(cut, entry)].filter(Boolean);
      const entering =
        entry < scene.nReached ? [`enters at ε = ${epsText(scene.entryEps[entry])}`] : [];
      setText(name, nameBesidePreview(scene, entry));
      setText(facts, said(3).join(" · "));
      facts.title = [...said(39), ...entering].join(" · ");
    } else if (info) {
      setText(name, fullName(info.label, info.caption));
      setLine(facts, `Not reached by this path. Degree ${amount(info.degree)}.`);
    }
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
