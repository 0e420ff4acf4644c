/** The node that was selected last, and what can be done with it. */
import { type Cut, outsideOf } from "../cut";
import { button, h, setText } from "../dom";
import { amount, epsText, whole } from "../format";
import { fullName, nameOf } from "../scene";
import { CUT, type Order, type View } from "../store";
import { needsPython } from "./connection";

export function detailsPanel({ store, signal }: View): HTMLElement {
  const [name, others, facts] = [
    h("strong"),
    h("span", { class: "ppr-muted" }),
    h("span", { class: "ppr-facts ppr-clip" }),
  ];
  const order = (text: string, make: (node: number) => Order) =>
    button(text, () => store.kernel?.send(make(store.state.selected.at(-1) as number)));
  const similar = order("Select similar", (node) => ({ type: "similar", node }));
  const seeding = [
    order("Use as seed", (node) => ({ type: "seed", node, action: "only" })),
    order("Add to seeds", (node) => ({ type: "seed", node, action: "add" })),
  ];
  const actions = h("span", { class: "ppr-tools" }, ...(store.kernel ? [similar, ...seeding] : []));
  needsPython({ store, signal }, similar, ...seeding);
  const element = h("div", { class: "ppr-details", role: "group", "aria-label": "Selected node" });
  element.append(h("span", { class: "ppr-clip" }, name, others), facts, actions);

  store.watch([...CUT, "selected", "unreached"], signal, () => {
    const { selected, unreached } = store.state;
    const cut = store.cut;
    const node = selected.at(-1);
    const entry = node === undefined ? undefined : cut?.scene.entryOf.get(node);
    const info = unreached.find((each) => each.node === node);
    element.hidden = !cut || (entry === undefined && !info);
    if (!cut || element.hidden) return;
    similar.hidden = entry === undefined || entry >= cut.scene.nReached;
    const members = store.selectedEntries.filter((each) => cut.isMember[each]).length;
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
    facts.title = facts.textContent ?? "";
  });
  return element;
}

function describe(cut: Cut, entry: number): string {
  const rank = cut.rank[entry];
  const place =
    entry < cut.frame.values.length
      ? `rank ${whole(rank + 1)}, ${cut.isMember[entry] ? "in" : "outside"} the set`
      : "no rank yet";
  const [into, out] = [amount(cut.inside[entry]), amount(outsideOf(cut, entry))];
  const unit = cut.scene.weights ? "edge weight" : "edges";
  const ties = `${unit}: ${into} into the set, ${out} out of it`;
  if (entry >= cut.scene.nReached) return `Not reached by this path · ${ties}`;
  return [place, ties, `enters at ε = ${epsText(cut.scene.entryEps[entry])}`].join(" · ");
}
