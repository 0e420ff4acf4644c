/** The node that was selected last, and what can be done with it. */
import { type Cut, outsideOf } from "../cut";
import { button, h, setText } from "../dom";
import { amount, epsText, whole } from "../format";
import { fullName, nameOf } from "../scene";
import { CUT, type Order, type View } from "../store";

const HINT =
  "Click a line, a node or a row to select it. Shift adds, a drag selects a box, Esc clears.";

export function detailsPanel({ store, signal }: View): HTMLElement {
  const [name, others, facts] = [h("strong"), h("span", { class: "ppr-muted" }), h("div")];
  const order = (text: string, make: (node: number) => Order) =>
    button(text, () => store.kernel?.send(make(store.state.selected.at(-1) as number)));
  const similar = order("Select similar", (node) => ({ type: "similar", node }));
  const seeding = [
    order("Use as seed", (node) => ({ type: "seed", node, action: "only" })),
    order("Add to seeds", (node) => ({ type: "seed", node, action: "add" })),
  ];
  const actions = h("span", { class: "ppr-tools" }, ...(store.kernel ? [similar, ...seeding] : []));
  const heading = h(
    "div",
    { class: "ppr-heading" },
    h("span", { class: "ppr-clip" }, name, others),
    actions,
  );
  const element = h("div", { class: "ppr-details", role: "group", "aria-label": "Selected node" });
  element.append(heading, facts);

  store.watch([...CUT, "selected", "unreached"], signal, () => {
    const { selected, unreached } = store.state;
    const cut = store.cut;
    const node = selected.at(-1);
    const entry = node === undefined ? undefined : cut?.scene.entryOf.get(node);
    const info = unreached.find((each) => each.node === node);
    heading.hidden = entry === undefined && !info;
    similar.hidden = entry === undefined;
    facts.className = heading.hidden ? "ppr-muted" : "";
    if (!cut || heading.hidden) {
      setText(facts, HINT);
      return;
    }
    const members = store.selectedEntries.filter((each) => cut.rank[each] < cut.size).length;
    setText(
      others,
      selected.length > 1
        ? ` and ${whole(selected.length - 1)} more, ${whole(members)} in the set`
        : "",
    );
    if (entry !== undefined) {
      setText(name, nameOf(cut.scene, entry));
      setText(facts, describe(cut, entry));
    } else if (info) {
      setText(name, fullName(info.label, info.caption));
      setText(facts, `Not reached by this path. Degree ${amount(info.degree)}.`);
    }
  });
  return element;
}

function describe(cut: Cut, entry: number): string {
  const rank = cut.rank[entry];
  const place =
    entry < cut.frame.values.length
      ? `rank ${whole(rank + 1)}, ${rank < cut.size ? "in" : "outside"} the set`
      : "no rank yet";
  const [into, out] = [amount(cut.inside[entry]), amount(outsideOf(cut, entry))];
  const unit = cut.scene.weights ? "edge weight" : "edges";
  const enters = `Enters at ε = ${epsText(cut.scene.entryEps[entry])}`;
  return [enters, place, `${unit}: ${into} into the set, ${out} out of it`].join(" · ");
}
