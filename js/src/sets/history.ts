/** Undo and redo. The page keeps the list of positions, and Python keeps their paths. */
import type { Place, Position } from "../protocol";
import type { Frame } from "../scene";
import type { State, Step } from "../state";
import { CUT, type Store, type View } from "../store";

const MAX_HISTORY = 1000;

export function positionOf({ pathKey, frame, shown, onOverview, work }: State): Position {
  return { pathKey, eps: frame?.eps ?? null, shown, onOverview, work };
}

export function placeOf({ pathKey, eps, shown, onOverview, work }: Position): Place {
  const set = shown.origin === "cut" ? { size: shown.size } : { members: shown.key };
  return { pathKey, eps, onOverview, work, ...set };
}

export function isSamePosition(a: Position, b: Position): boolean {
  const [first, second] = [a, b].map(({ pathKey, eps, shown, onOverview }) =>
    String([onOverview, ...(shown.origin === "cut" ? [pathKey, eps, shown.size] : [shown.key])]),
  );
  return first === second;
}

const isSameStep = (a: Position, b: Position) => a.work === b.work && isSamePosition(a, b);

export function frameOf({ scene, extraFrames }: State, eps: number | null): Frame | undefined {
  return [...extraFrames, ...(scene?.frames ?? [])].find((frame) => frame.eps === eps);
}

/** The position's frame, or undefined if going there needs Python. */
function localFrame({ state, hasPython }: Store, position: Position): Frame | undefined {
  const { pathKey, eps, shown, work } = position;
  if (hasPython && work && work !== state.work) return undefined;
  const isHeld = shown.origin === "cut" || shown.nodes.every((n) => state.scene?.entryOf.has(n));
  return pathKey === state.pathKey && isHeld ? frameOf(state, eps) : undefined;
}

export function canVisit(store: Store, position: Position | undefined): position is Position {
  return Boolean(position && (localFrame(store, position) || store.hasPython));
}

export function visit(store: Store, position: Step): void {
  const [frame, { status, history, connected }] = [localFrame(store, position), store.state];
  const { pathKey: _, eps: __, work, ...view } = position;
  // While Python is computing, go through it, so that its result cannot replace this position.
  const isAwaiting = connected && (status.busy || history.wanted !== null);
  if (frame && !isAwaiting)
    store.set({ ...view, frame, work: work ?? store.state.work, playing: false });
  else store.kernel?.send({ type: "visit", place: placeOf(position) });
}

/** The position that undo (-1) or redo (1) leads to. */
export function adjacentPosition({ state: { history } }: Store, by: -1 | 1): Position | undefined {
  return history.positions[(history.wanted ?? history.at) + by];
}

export function stepHistory(store: Store, by: -1 | 1): void {
  const [position, { history, status }] = [adjacentPosition(store, by), store.state];
  if (by < 0 && status.busy && history.wanted === null) store.press("cancel");
  else if (canVisit(store, position)) {
    visit(store, position);
    store.setLocal({ history: { ...history, wanted: (history.wanted ?? history.at) + by } });
  }
}

/** Records each position, except during a drag or play. */
export function recordHistory({ store, signal }: View): void {
  let wasBusy = false;
  store.watch([...CUT, "pathKey", "work", "moving", "playing", "status"], signal, () => {
    const { history, moving, playing, status } = store.state;
    const { positions, at, wanted } = history;
    const { answer, seeding } = store.state;
    const here = { ...positionOf(store.state), answer, seeding };
    const hasGivenUp = !status.busy && (wasBusy || status.error);
    wasBusy = Boolean(status.busy);
    if (moving || playing) return;
    if (wanted !== null && isSameStep(positions[wanted], here)) {
      store.setLocal({ history: { positions, at: wanted, wanted: null } });
    } else if (!positions.length || !isSameStep(positions[at], here)) {
      const passed = wanted === null ? -1 : positions.findIndex((p) => isSameStep(p, here));
      const recent = [...positions.slice(0, at + 1), here].slice(-MAX_HISTORY);
      const next = { positions: recent, at: recent.length - 1, wanted: null };
      store.setLocal({ history: passed < 0 ? next : { ...history, at: passed } });
    } else if (wanted !== null && hasGivenUp) {
      store.setLocal({ history: { ...history, wanted: null } });
    }
  });
}
