/** Undo and redo. The page keeps the list of positions, and Python keeps their paths. */
import type { Place, Position } from "../protocol";
import type { Frame } from "../scene";
import type { State } from "../state";
import { CUT, type Store, type View } from "../store";

const MAX_HISTORY = 1000;

export function positionOf({ pathKey, frame, shown, onOverview }: State): Position {
  return { pathKey, eps: frame?.eps ?? null, shown, onOverview };
}

export function placeOf({ shown, ...rest }: Position): Place {
  return shown.origin === "cut" ? { ...rest, size: shown.size } : { ...rest, members: shown.key };
}

export function isSamePosition(a: Position, b: Position): boolean {
  const [first, second] = [a, b].map(({ pathKey, eps, shown, onOverview }) =>
    String([onOverview, ...(shown.origin === "cut" ? [pathKey, eps, shown.size] : [shown.key])]),
  );
  return first === second;
}

export function frameOf({ scene, extraFrames }: State, eps: number | null): Frame | undefined {
  return [...extraFrames, ...(scene?.frames ?? [])].find((frame) => frame.eps === eps);
}

/** The position's frame, or undefined if going there needs Python. */
function localFrame({ state }: Store, { pathKey, eps, shown }: Position): Frame | undefined {
  const isHeld = shown.origin === "cut" || shown.nodes.every((n) => state.scene?.entryOf.has(n));
  return pathKey === state.pathKey && isHeld ? frameOf(state, eps) : undefined;
}

export function canVisit(store: Store, position: Position | undefined): position is Position {
  return Boolean(
    position && (localFrame(store, position) || (store.kernel && store.state.connected)),
  );
}

export function visit(store: Store, position: Position): void {
  const [frame, { status, history, connected }] = [localFrame(store, position), store.state];
  const { shown, onOverview } = position;
  // While Python is computing, go through it, so that its result cannot replace this position.
  const isAwaiting = connected && (status.busy || history.wanted !== null);
  if (frame && !isAwaiting) store.set({ frame, shown, onOverview, playing: false });
  else store.kernel?.send({ type: "visit", place: placeOf(position) });
}

/** The position that undo (-1) or redo (1) leads to. */
export function adjacentPosition({ state: { history } }: Store, by: -1 | 1): Position | undefined {
  return history.positions[(history.wanted ?? history.at) + by];
}

export function stepHistory(store: Store, by: -1 | 1): void {
  const [position, { history, status }] = [adjacentPosition(store, by), store.state];
  if (by < 0 && status.busy && history.wanted === null)
    store.kernel?.send({ type: "press", button: "cancel" });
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
    const edited =
      here.shown.origin === "edits"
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
