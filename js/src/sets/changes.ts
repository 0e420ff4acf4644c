/** The header's line on who joined and who left in the last step. */
import { button, h, selfHidingButton, setText } from "../dom";
import { count } from "../format";
import type { Moves } from "../protocol";
import { entriesOf, type Scene } from "../scene";
import { CUT, type View } from "../store";
import { toggleCompared } from "./compare-actions";
import { BEFORE, movesOf, othersMoved } from "./comparison";
import { listed, named } from "./names";

const [MAX_SHOWN, MAX_IN_TOOLTIP] = [2, 39];

/** Such as "A and B joined; C left", or after a mark "A left, and 12 others: B, C and 10 more". */
export function describeMoves(scene: Scene, moves: Moves, most: number): string {
  const names = (nodes: number[]) => listed(named(scene, entriesOf(scene, nodes)), most);
  const others = othersMoved(moves);
  const clauses = (["joined", "left"] as const).flatMap((verb) => {
    const own = moves[verb].filter((node) => moves.marked.includes(node));
    const rest = others[verb];
    if (!own.length) return rest.length ? [`${names(rest)} ${verb}`] : [];
    const too = rest.length ? `, and ${count(rest.length, "other")}: ${names(rest)}` : "";
    return [`${names(own)} ${verb}${too}`];
  });
  return clauses.join("; ") || "Nobody joined or left";
}

export function changesLine({ store, signal }: View): HTMLElement {
  const text = h("span", { class: "ppr-clip" });
  const show = button("Show", () => toggleCompared(store, BEFORE), {
    "aria-label": "Show who joined and who left",
  });
  const only = selfHidingButton("", () => store.press("only"), {
    title: "Take back the other moves",
  });
  const element = h("span", { class: "ppr-changes" }, text, " ", show, only);
  store.watch([...CUT, "compared", "connected"], signal, () => {
    const { scene, shown, compared } = store.state;
    const moves = movesOf(shown);
    if (!scene || !moves) return setText(text, "");
    const lead = moves.action === "refine" ? "Refined: " : "";
    setText(text, lead + describeMoves(scene, moves, MAX_SHOWN));
    text.title = describeMoves(scene, moves, MAX_IN_TOOLTIP);
    show.hidden = !Object.values(othersMoved(moves)).some(({ length }) => length);
    show.ariaPressed = String(compared[0] === BEFORE);
    setText(only, moves.marked.length > 1 ? "Only these" : "Only this one");
    only.hidden = show.hidden || !moves.marked.length || !store.hasPython;
  });
  return element;
}
