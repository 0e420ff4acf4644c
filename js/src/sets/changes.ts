/** One line on the edits: who came and who went, or the way back to an edited set that was left. */
import type { Cut } from "../cut";
import { button, h, partingButton, setText } from "../dom";
import { amount, count, shortened, whole } from "../format";
import { shortNameOf } from "../scene";
import { CUT, type View } from "../store";
import { toggleCompared } from "./comparing";
import { UNEDITED } from "./comparison";
import { canVisit, visit } from "./history";
import { isSameSpot } from "./spot";

const [MOST_SHOWN, MOST_HINTED] = [2, 40];

/** The entries that came, and those that went. */
function movesOf({ members, isMember, rank, prefix, frame }: Cut): number[][] {
  const came = members.filter((entry) => rank[entry] >= prefix);
  const went = frame.order.subarray(0, prefix).filter((entry) => !isMember[entry]);
  return [[...came], [...went]];
}

function told(
  { scene, conductances, prefix }: Cut,
  [came, went]: number[][],
  most: number,
): string {
  const spell = (entries: number[], verb: string) => {
    const names = entries.slice(0, most).map((entry) => shortened(shortNameOf(scene, entry), 18));
    const more = entries.length > most ? "; …" : "";
    return entries.length ? [`${whole(entries.length)} ${verb} (${names.join("; ")}${more})`] : [];
  };
  const moves = [...spell(came, "came"), ...spell(went, "went")].join(", ");
  const before = amount(conductances[prefix - 1] ?? Number.NaN, 3);
  return moves ? `${moves} · φ was ${before}` : "The edits cancel out";
}

export function changesLine({ store, signal }: View): HTMLElement {
  const [mark, text] = [h("strong", {}), h("span", { class: "ppr-clip" })];
  const show = button("Show", () => toggleCompared(store, UNEDITED), {
    "aria-label": "Show who came and who went",
  });
  const back = partingButton("Return to it", () => {
    if (store.state.draft) visit(store, store.state.draft.spot);
  });
  const drop = partingButton("×", () => store.set({ draft: null }), {
    "aria-label": "Let the edited set go",
  });
  const element = h("span", { class: "ppr-changes" }, mark, " ", text, " ", show, back, drop);
  store.watch([...CUT, "draft", "kept", "compared", "connected"], signal, () => {
    const [cut, { edits, draft, kept, compared }] = [store.cut, store.state];
    const isEdited = edits.length > 0;
    const left =
      isEdited || kept.some(({ spot }) => draft && isSameSpot(spot, draft.spot)) ? null : draft;
    element.hidden = !isEdited && !left;
    element.classList.toggle("ppr-aside", !isEdited);
    [show.hidden, back.hidden, drop.hidden] = [!isEdited, isEdited, isEdited];
    const isRefined = edits.every(({ action }) => action === "refine");
    setText(mark, !isEdited ? "" : isRefined ? "Refined" : "Edited");
    mark.hidden = !isEdited;
    show.ariaPressed = String(compared[0] === UNEDITED);
    back.disabled = !canVisit(store, left?.spot);
    const aside = left ? `You left an edited set of ${count(left.size, "node")}.` : "";
    const moves = cut && isEdited && movesOf(cut);
    setText(text, moves ? told(cut, moves, MOST_SHOWN) : aside);
    text.title = moves ? told(cut, moves, MOST_HINTED) : "";
  });
  return element;
}
