/** The line that lists the nodes added and removed, or offers a return to the last edited set. */
import type { Cut } from "../cut";
import { button, h, selfHidingButton, setText } from "../dom";
import { amount, count, integer, shortened } from "../format";
import { shortNameOf } from "../scene";
import { CUT, type View } from "../store";
import { toggleCompared } from "./compare-actions";
import { UNEDITED } from "./comparison";
import { type Edit, entriesOf } from "./edits";
import { canVisit, visit } from "./history";
import { isSamePosition } from "./position";

const [MAX_SHOWN, MAX_IN_TOOLTIP] = [2, 40];

interface Moves {
  lead: string;
  came: number[];
  went: number[];
  tail: string;
}

/** The changes since the cut. Refining an edited set is listed alone, as it may undo the edits. */
function movesOf(cut: Cut, edits: Edit[]): Moves {
  const { scene, members, isMember, rank, prefix, frame, conductances } = cut;
  const { action, added, removed } = edits[edits.length - 1];
  if (action === "refine" && edits.length > 1) {
    return {
      lead: "Refine: ",
      came: entriesOf(scene, added),
      went: entriesOf(scene, removed),
      tail: "",
    };
  }
  return {
    lead: "",
    came: [...members.filter((entry) => rank[entry] >= prefix)],
    went: [...frame.order.subarray(0, prefix).filter((entry) => !isMember[entry])],
    tail: ` · φ was ${amount(conductances[prefix - 1] ?? Number.NaN, 3)}`,
  };
}

function describeMoves({ scene }: Cut, { lead, came, went, tail }: Moves, most: number): string {
  const list = (entries: number[], verb: string) => {
    const names = entries.slice(0, most).map((entry) => shortened(shortNameOf(scene, entry), 18));
    const more = entries.length > most ? "; …" : "";
    return entries.length
      ? [`${integer(entries.length)} ${verb} (${names.join("; ")}${more})`]
      : [];
  };
  const moves = [...list(came, "came"), ...list(went, "went")].join(", ");
  return moves ? lead + moves + tail : "The edits cancel out";
}

export function changesLine({ store, signal }: View): HTMLElement {
  const [mark, text] = [h("strong", {}), h("span", { class: "ppr-clip" })];
  const show = button("Show", () => toggleCompared(store, UNEDITED), {
    "aria-label": "Show who came and who went",
  });
  const back = selfHidingButton("Return to it", () => {
    if (store.state.draft) visit(store, store.state.draft.position);
  });
  const drop = selfHidingButton("×", () => store.set({ draft: null }), {
    "aria-label": "Let the edited set go",
  });
  const element = h("span", { class: "ppr-changes" }, mark, " ", text, " ", show, back, drop);
  store.watch([...CUT, "draft", "kept", "compared", "connected"], signal, () => {
    const [cut, { edits, draft, kept, compared }] = [store.cut, store.state];
    const isEdited = edits.length > 0;
    const isKept = draft && kept.some((each) => isSamePosition(each.position, draft.position));
    const left = isEdited || isKept ? null : draft;
    element.hidden = !isEdited && !left;
    element.classList.toggle("ppr-aside", !isEdited);
    [show.hidden, back.hidden, drop.hidden] = [!isEdited, isEdited, isEdited];
    const isRefined = edits.every(({ action }) => action === "refine");
    setText(mark, !isEdited ? "" : isRefined ? "Refined" : "Edited");
    mark.hidden = !isEdited;
    show.ariaPressed = String(compared[0] === UNEDITED);
    back.disabled = !canVisit(store, left?.position);
    const aside = left ? `You left an edited set of ${count(left.size, "node")}.` : "";
    const moves = cut && isEdited && movesOf(cut, edits);
    setText(text, moves ? describeMoves(cut, moves, MAX_SHOWN) : aside);
    text.title = moves ? describeMoves(cut, moves, MAX_IN_TOOLTIP) : "";
  });
  return element;
}
