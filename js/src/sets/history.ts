/** Undo and redo. The page remembers where it has been, and Python the paths that were there. */
import type { State } from "../state";
import { CUT, type Store, type View } from "../store";
import type { Edit } from "./edits";
import { isSameSpot, type Spot } from "./spot";

const MOST_SPOTS = 1000;

export function spotOf({ stop, frame, size, onRecommended, edits }: State): Spot {
  return { stop, eps: frame?.eps ?? null, size, onRecommended, edits };
}

/** Undefined unless the page holds all that the spot needs. */
function frameOf({ state: { stop, scene, extraFrames } }: Store, spot: Spot) {
  const isHeld = ({ added }: Edit) => added.every((node) => scene?.entryOf.has(node));
  if (!scene || spot.stop !== stop || !spot.edits.every(isHeld)) return undefined;
  return [...scene.frames, ...extraFrames].find(({ eps }) => eps === spot.eps);
}

export function canVisit(store: Store, spot: Spot | undefined): spot is Spot {
  return Boolean(spot && (frameOf(store, spot) || (store.kernel && store.state.connected)));
}

export function visit(store: Store, spot: Spot): void {
  const [frame, { status, history, connected }] = [frameOf(store, spot), store.state];
  const { size, onRecommended, edits } = spot;
  // Work that is under way would otherwise arrive afterwards.
  const isAwaiting = connected && (status.busy || history.wanted !== null);
  if (frame && !isAwaiting) store.set({ frame, size, onRecommended, edits, playing: false });
  else store.kernel?.send({ type: "visit", spot });
}

/** Where a step back, or forth, would lead. */
export function neighbour({ state: { history } }: Store, by: -1 | 1): Spot | undefined {
  return history.spots[(history.wanted ?? history.at) + by];
}

export function travel(store: Store, by: -1 | 1): void {
  const [spot, { history, status }] = [neighbour(store, by), store.state];
  if (by < 0 && status.busy && history.wanted === null) store.kernel?.send({ type: "cancel" });
  else if (canVisit(store, spot)) {
    visit(store, spot);
    store.adopt({ history: { ...history, wanted: (history.wanted ?? history.at) + by } });
  }
}

/** Notes each place where the explorer comes to rest, and the latest edited set. */
export function keepHistory({ store, signal }: View): void {
  let wasBusy = false;
  store.watch([...CUT, "stop", "moving", "playing", "status"], signal, () => {
    const { history, moving, playing, status, draft } = store.state;
    const { spots, at, wanted } = history;
    const here = spotOf(store.state);
    const hasGivenUp = !status.busy && (wasBusy || status.error);
    wasBusy = Boolean(status.busy);
    if (moving || playing) return;
    const edited = here.edits.length ? { spot: here, size: store.cut?.size ?? 0 } : null;
    if (wanted !== null && isSameSpot(spots[wanted], here)) {
      // An edit that was undone is not one that was left behind.
      const isUndone = draft && wanted < at && isSameSpot(draft.spot, spots[at]);
      store.adopt({
        history: { spots, at: wanted, wanted: null },
        draft: edited ?? (isUndone ? null : draft),
      });
    } else if (!spots.length || !isSameSpot(spots[at], here)) {
      const passed = wanted === null ? -1 : spots.findIndex((spot) => isSameSpot(spot, here));
      const kept = [...spots.slice(0, at + 1), here].slice(-MOST_SPOTS);
      const next =
        passed < 0
          ? { spots: kept, at: kept.length - 1, wanted: null }
          : { ...history, at: passed };
      store.adopt({ history: next, draft: edited ?? draft });
    } else if (wanted !== null && hasGivenUp) {
      store.adopt({ history: { ...history, wanted: null } });
    }
  });
}
