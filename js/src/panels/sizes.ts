/** The way back to the answer, and the box for a rough size. */
import { showAnswer, showLevel } from "../actions";
import { button, h, hasFocus, selfHidingButton, setText } from "../dom";
import { count, integer } from "../format";
import { nearestBand } from "../levels/bands";
import { CUT, type View } from "../store";

const NEAR = 1.5; // a factor between two sizes

export function sizesPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const star = button("", () => showAnswer(store));
  const wanted = () => nearestBand(store.bands, store.state.status.sizeHint ?? Number.NaN);
  const near = selfHidingButton("", () => showLevel(store, wanted()), { class: "ppr-primary" });
  store.watch([...CUT, "levels", "status"], signal, () => {
    const { shown, answer, status } = store.state;
    const size = answer?.nodes.length ?? 0;
    const kind = answer?.origin === "edits" ? "corrected" : "recommended";
    setText(star, `★ ${integer(size)}`);
    star.ariaLabel = `${count(size, "node")}, ${kind}`;
    star.title = `The ${kind} set`;
    star.ariaPressed = String(shown.origin !== "cut" && shown.key === answer?.key);
    const band = store.bands[wanted()];
    const isNear = band && Math.abs(Math.log(band.size / (status.sizeHint ?? 0))) < Math.log(NEAR);
    near.hidden = !isNear || band.isAnswer || wanted() === store.level || band.verdict === "none";
    setText(near, near.hidden ? "" : `Nearer your size: ${integer(band.size)}`);
  });
  return h("div", { class: "ppr-offers", "aria-live": "off" }, near, star, hintBox(view));
}

/** A number, or the geometric middle of a range. NaN for any other text. */
export function readSize(text: string): number {
  const ends = text.replace(/about|nodes?|[\s~]|,(?=\d{3})/gi, "").split(/(?<=\d)(?:-|–|to|\.\.)/i);
  if (ends.length > 2 || !ends.every((end) => /\d/.test(end))) return Number.NaN;
  return ends.length > 1
    ? Math.round(Math.sqrt(Number(ends[0]) * Number(ends[1])))
    : Number(ends[0]);
}

function hintBox({ store, signal }: View): HTMLElement {
  const input = h("input", {
    type: "text",
    placeholder: "about…",
    autocomplete: "off",
    "aria-label": "Rough size",
    title: "About how many nodes do you expect? Within a factor of two is close enough.",
  });
  const inForce = () => {
    const { sizeHint } = store.state.status;
    return sizeHint === null ? "" : `about ${integer(sizeHint)}`;
  };
  function apply(): void {
    if (input.value === inForce()) return;
    const [typed, least] = [input.value.trim(), Math.max(store.state.status.seeds.length, 1)];
    const size = readSize(typed);
    input.value = inForce();
    const why = least > 1 ? `, since there are ${count(least, "seed")}` : "";
    const fault = Number.isFinite(size)
      ? size < least && `The size must be at least ${integer(least)}${why}.`
      : typed && `“${typed}” is no size. Type a number, such as 180, or a range, such as 150-200.`;
    store.set({ playing: false, notice: fault || "" });
    if (!fault) store.kernel?.send({ type: "hint", size: typed ? size : null });
  }
  input.addEventListener("keydown", ({ key }) => key === "Enter" && apply());
  input.addEventListener("blur", apply);
  input.addEventListener("focus", () => input.select());
  let shown = "";
  store.watch(["status", "connected"], signal, () => {
    if (shown !== inForce() || !hasFocus(input)) input.value = shown = inForce();
    input.classList.toggle("ppr-set", Boolean(shown));
    input.disabled = !store.kernel || !store.state.connected;
    input.hidden = !store.kernel && !shown;
  });
  return input;
}
