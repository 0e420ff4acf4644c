/** The sizes on offer, as small buttons (chips), and the box for a size of the user's own. */
import { showAnswer, showCommunity } from "../actions";
import { type Cut, measure, without } from "../cut";
import { button, h, hasFocus, refill } from "../dom";
import { count, integer, significant } from "../format";
import type { Community, Members } from "../protocol";
import { membersAt, offered, type Scene } from "../scene";
import { CUT, type Store, type View } from "../store";
import { verdictOn } from "../verdict";

const MAX_WHEN_NARROW = 3;

interface Offer extends Pick<Community, "size" | "conductance" | "verdict"> {
  community: Community;
  /** A narrow header leaves it out. */
  isFar?: boolean;
}

const areAlike = (a: number, b: number) => Math.min(a, b) >= 0.8 * Math.max(a, b);

/** Whether the set on screen is this community, give or take a few nodes. */
export function isOnScreen({ size, conductance, epsRange }: Community, cut: Cut): boolean {
  const isInRange = cut.frame.eps <= epsRange[0] && cut.frame.eps >= epsRange[1];
  return isInRange && areAlike(size, cut.size) && cut.conductance <= 1.25 * conductance + 1e-12;
}

const offers = new WeakMap<Members, Offer[]>();

/** The stable communities besides the answer, as they are without the excluded nodes. */
export function otherSizes({ state: { scene, answer, seeding }, hasPlainAnswer }: Store): Offer[] {
  if (!scene || !answer) return [];
  const size = answer.nodes.length;
  const known = offers.get(answer);
  if (known) return known;
  const others = scene.communities
    .filter((each) => !each.isRecommended || (!hasPlainAnswer && !areAlike(each.size, size)))
    .map((community) => offerOf(scene, community, seeding.excluded))
    .filter((offer) => offer.verdict !== "none" && offer.size !== size);
  const gap = (other: Offer) => Math.abs(Math.log(other.size / size));
  for (const offer of others.toSorted((a, b) => gap(a) - gap(b)).slice(MAX_WHEN_NARROW))
    offer.isFar = true;
  offers.set(answer, others);
  return others;
}

export type Marker = Pick<Offer, "community" | "size" | "isFar">;

/** The communities that the plot may label, with the sizes that the header gives them. */
export function markersOf(store: Store): Marker[] {
  const { scene, answer } = store.state;
  const community = scene && offered(scene).find(({ isRecommended }) => isRecommended);
  // Marks may have moved the answer away from the recommended cut.
  const own = community && answer && store.hasPlainAnswer;
  return [...(own ? [{ community, size: answer.nodes.length }] : []), ...otherSizes(store)];
}

function offerOf(scene: Scene, community: Community, excluded: number[]): Offer {
  const members = without(scene, membersAt(scene, community), excluded);
  if (members.length === community.size) return { ...community, community };
  const set = measure(scene, members, null);
  return { ...set, verdict: verdictOn(set).verdict, community };
}

export function chipsPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const list = h("div", { class: "ppr-chips", role: "group", "aria-label": "Sizes on offer" });
  const star = button("", () => showAnswer(store));
  let chips = new Map<Offer, HTMLElement>();

  function chip({ size, conductance, verdict, community, isFar }: Offer): HTMLElement {
    return button(integer(size), () => showCommunity(store, community), {
      class: isFar ? "ppr-far" : undefined,
      "aria-label": `${count(size, "node")}, a ${verdict} community`,
      title: `A ${verdict} community, of conductance ${significant(conductance, 2)}`,
    });
  }

  store.watch(["answer", "scene"], signal, () => {
    const size = store.state.answer?.nodes.length ?? 0;
    star.textContent = `★ ${integer(size)}`;
    const kind = store.state.answer?.origin === "edits" ? "corrected" : "recommended";
    star.ariaLabel = `${count(size, "node")}, ${kind}`;
    star.title = `The ${kind} set`;
    chips = new Map(otherSizes(store).map((offer) => [offer, chip(offer)]));
    const bySize = [...chips].map(([{ size }, control]) => ({ size, control }));
    bySize.push({ size, control: star });
    refill(
      list,
      bySize.sort((a, b) => a.size - b.size).map(({ control }) => control),
    );
  });
  store.watch(CUT, signal, () => {
    const [cut, { shown, answer }] = [store.cut, store.state];
    if (!cut) return;
    star.ariaPressed = String(shown.origin !== "cut" && shown.key === answer?.key);
    const isShown = ({ size, conductance, community }: Offer) =>
      size === cut.size && isOnScreen({ ...community, size, conductance }, cut);
    for (const [offer, control] of chips)
      control.ariaPressed = String(shown.origin === "cut" && isShown(offer));
  });
  const title = h("span", { class: "ppr-muted" }, "Sizes");
  return h("div", { class: "ppr-offers", "aria-live": "off" }, title, list, hintBox(view));
}

function hintBox({ store, signal }: View): HTMLElement {
  const input = h("input", {
    type: "text",
    inputmode: "numeric",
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
    const digits = input.value.replace(/about|[\s~]|,(?=\d{3})/gi, "");
    const [size, least] = [Number(digits), Math.max(store.state.status.seeds.length, 1)];
    input.value = inForce();
    if (digits && !(size >= least && size < Infinity)) {
      const why = least > 1 ? `, since there are ${count(least, "seed")}` : "";
      store.set({ notice: `The size must be a number of at least ${integer(least)}${why}.` });
      return;
    }
    store.set({ playing: false, notice: "" });
    store.kernel?.send({ type: "hint", size: digits ? size : null });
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
