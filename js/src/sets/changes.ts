/** Who joined and who left, after a mark or an edit, and the way back to an edited set. */
import type { Cut } from "../cut";
import { button, h, selfHidingButton, setText } from "../dom";
import { count } from "../format";
import { needsPython } from "../panels/offline";
import type { Edit, Moves } from "../protocol";
import { entriesOf } from "../scene";
import { CUT, type View } from "../store";
import { toggleCompared } from "./compare-actions";
import { UNEDITED } from "./comparison";
import { editsOf, unedited } from "./edits";
import { canVisit, isSamePosition, visit } from "./history";
import { sendMarks } from "./marks";
import { describeMoves, named } from "./names";

const [MAX_SHOWN, MAX_IN_TOOLTIP] = [2, 39];

function showMoves(element: HTMLElement, moves: Moves, lead: string, ifNone: string): void {
  setText(element, lead + (describeMoves(moves, MAX_SHOWN) || ifNone));
  element.title = describeMoves(moves, MAX_IN_TOOLTIP);
}

/** The entries that the edits have added and removed, all told. */
function netChange(cut: Cut): [number[], number[]] {
  const [{ members, isMember }, before] = [cut, new Set(unedited(cut))];
  return [[...members].filter((e) => !before.has(e)), [...before].filter((e) => !isMember[e])];
}

/** The nodes that the user has moved by hand, and that are still where they were put. */
function movedByHand(cut: Cut, edits: Edit[]): Record<"yes" | "no", number[]> {
  const byHand = edits.filter(({ action }) => action === "edit");
  const moved = new Set(byHand.flatMap(({ added, removed }) => [...added, ...removed]));
  const [yes, no] = netChange(cut).map((entries) =>
    entries.map((entry) => cut.scene.nodes[entry]).filter((node) => moved.has(node)),
  );
  return { yes, no };
}

/** What the last mark or hint did to the set. */
export function movesLine({ store, signal }: View): HTMLElement {
  const element = h("span", { class: "ppr-moves ppr-clip" });
  store.watch(["moves", "shown"], signal, () => {
    const { shown } = store.state;
    const moves = shown.origin !== "cut" && store.state.moves;
    element.hidden = !moves;
    if (moves) showMoves(element, moves, "", "Nobody joined or left");
    else setText(element, "");
  });
  return element;
}

export function changesLine(view: View): HTMLElement {
  const { store, signal } = view;
  const [mark, text] = [h("strong", {}), h("span", { class: "ppr-clip" })];
  const show = button("Show", () => toggleCompared(store, UNEDITED), {
    "aria-label": "Show who joined and who left",
  });
  const toMarks = selfHidingButton(
    "Use as Yes and No",
    () => store.cut && sendMarks(store, movedByHand(store.cut, editsOf(store.state.shown))),
    { title: "Make seeds of the nodes that you added, exclude those removed, and search again" },
  );
  needsPython(view, toMarks);
  const back = selfHidingButton("Return to it", () => {
    if (store.state.draft) visit(store, store.state.draft.position);
  });
  const drop = selfHidingButton("×", () => store.set({ draft: null }), {
    "aria-label": "Let the edited set go",
  });
  const element = h("span", { class: "ppr-changes" }, mark, " ", text, " ");
  element.append(show, toMarks, back, drop);
  store.watch([...CUT, "draft", "kept", "compared", "connected"], signal, () => {
    const [cut, { shown, draft, kept, compared }] = [store.cut, store.state];
    const edits = editsOf(shown);
    const isEdited = edits.length > 0;
    const isKept = draft && kept.some((each) => isSamePosition(each.position, draft.position));
    const left = edits.length || isKept ? null : draft;
    element.hidden = !isEdited && !left;
    element.classList.toggle("ppr-aside", !isEdited);
    [show.hidden, back.hidden, drop.hidden] = [!isEdited, isEdited, isEdited];
    const isRefined = edits.every(({ action }) => action === "refine");
    setText(mark, !isEdited ? "" : isRefined ? "Refined" : "Edited");
    mark.hidden = !isEdited;
    show.ariaPressed = String(compared[0] === UNEDITED);
    back.disabled = !canVisit(store, left?.position);
    toMarks.hidden = true;
    if (!cut || !isEdited) {
      setText(text, left ? `You left an edited set of ${count(left.size, "node")}.` : "");
      text.title = "";
      return;
    }
    const { yes, no } = movedByHand(cut, edits);
    toMarks.hidden = !store.kernel || yes.length + no.length === 0;
    // Refining an edited set is listed alone, as it may undo the edits.
    const { action, added, removed } = edits[edits.length - 1];
    const isAlone = action === "refine" && edits.length > 1;
    const [joined, gone] = (
      isAlone ? [added, removed].map((nodes) => entriesOf(cut.scene, nodes)) : netChange(cut)
    ).map((entries) => named(cut.scene, entries));
    showMoves(text, { joined, left: gone }, isAlone ? "Refine: " : "", "The edits cancel out");
  });
  return element;
}
