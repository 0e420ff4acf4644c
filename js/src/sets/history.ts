/** Undo and redo. The page keeps the list of positions, and Python keeps their paths. */
import type { State } from "../state";
import { CUT, type Store, type View } from "../store";
import type { Edit } from "./edits";
import { isSamePosition, type Position } from "./position";

const MAX_HISTORY = 1000;

export function positionOf(state: State): Position {
  const { pathKey, frame, size, onRecommended, edits, onOverview } = state;
  return { pathKey, eps: frame?.eps ?? null, size, onRecommended, edits, onOverview };
}

/** The position's frame, or undefined if going there needs Python. */
function frameOf({ state: { pathKey, scene, extraFrames, answer } }: Store, position: Position) {
  const isHeld = ({ added }: Edit) => added.every((node) => scene?.entryOf.has(node));
  if (!scene || position.pathKey !== pathKey || !position.edits.every(isHeld)) return undefined;
  return [...scene.frames, ...extraFrames, answer?.frame].find(
    (frame) => frame?.eps === position.eps,
  );
}

export function canVisit(store: Store, position: Position | undefined): position is Position {
  return Boolean(position && (frameOf(store, position) || (store.kernel && store.state.connected)));
}

export function visit(store: Store, position: Position): void {
  const [frame, { status, history, connected }] = [frameOf(store, position), store.state];
  const { size, onRecommended, edits, onOverview } = position;
  // While Python is computing, go through it, so that its result cannot replace this position.
  const isAwaiting = connected && (status.busy || history.wanted !== null);
  if (frame && !isAwaiting)
    store.set({ frame, size, onRecommended, edits, onOverview, playing: false });
  else store.kernel?.send({ type: "visit", position });
}

/** The position that undo (-1) or redo (1) leads to. */
export function adjacentPosition({ state: { history } }: Store, by: -1 | 1): Position | undefined {
  return history.positions[(history.wanted ?? history.at) + by];
}

export function stepHistory(store: Store, by: -1 | 1): void {
  const [position, { history, status }] = [adjacentPosition(store, by), store.state];
  if (by < 0 && status.busy && history.wanted === null) store.kernel?.send({ type: "cancel" });
  else if (canVisit(store, position)) {
    visit(store, position);
    store.setLocal({ history: { ...history, wanted: (history.wanted ?? history.at) + by } });
  }
}

/** Records each position, except during a drag or play, and remembers the latest edited set. */
export function recordHistory({ store, signal }: View): void {
  let wasBusy = false;
  store.watch([...CUT, "pathKey", "moving", "playing", "status"], signal, () => {
    const { history, moving, playing, status, draft } = store.state;
    const { positions, at, wanted } = history;
    const here = positionOf(store.state);
    const hasGivenUp = !status.busy && (wasBusy || status.error);
    wasBusy = Boolean(status.busy);
    if (moving || playing) return;
    const edited = here.edits.length
      ? { position: { ...here, onOverview: false }, size: store.cut?.size ?? 0 }
      : null;
    if (wanted !== null && isSamePosition(positions[wanted], here)) {
      // Offer no return to an edited set that the user has undone.
      const isUndone = draft && wanted < at && isSamePosition(draft.position, positions[at]);
      store.setLocal({
        history: { positions, at: wanted, wanted: null },
        draft: edited ?? (isUndone ? null : draft),
      });
    } else if (!positions.length || !isSamePosition(positions[at], here)) {
      const passed = wanted === null ? -1 : positions.findIndex((p) => isSamePosition(p, here));
      const recent = [...positions.slice(0, at + 1), here].slice(-MAX_HISTORY);
      const next =
        passed < 0
          ? { positions: recent, at: recent.length - 1, wanted: null }
          : { ...history, at: passed };
      // Edits outlast a mark or have become marks, so there is nothing to return to.
      const isCarried =
        store.state.moves && draft && isSamePosition(draft.position, positions[at] ?? here);
      store.setLocal({ history: next, draft: edited ?? (isCarried ? null : draft) });
    } else if (wanted !== null && hasGivenUp) {
      store.setLocal({ history: { ...history, wanted: null } });
    }
  });
}
