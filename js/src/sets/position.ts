/** Positions, which undo and kept sets return to. */
import type { Edit } from "./edits";

/** A path, with the chosen eps, cut size and edits, as in pprwidget/widget/state/position.py. */
export interface Position {
  pathKey: string;
  eps: number | null;
  size: number | null;
  onRecommended: boolean;
  edits: Edit[];
  onOverview: boolean;
}

export interface History {
  positions: Position[];
  at: number;
  /** The index in `positions` that undo or redo is on its way to. */
  wanted: number | null;
}

export interface KeptSet {
  name: string;
  position: Position;
  nodes: number[];
  labels: string[];
  conductance: number | null;
}

export function isSamePosition(a: Position, b: Position): boolean {
  const isSameCut = a.onRecommended || (a.eps === b.eps && a.size === b.size);
  const keys = ["pathKey", "onRecommended", "onOverview"] as const;
  return isSameCut && keys.every((key) => a[key] === b[key]) && areSameEdits(a.edits, b.edits);
}

export function areSameEdits(a: Edit[], b: Edit[]): boolean {
  const serialized = (edits: Edit[]) =>
    edits.map((e) => `${e.action}+${e.added}-${e.removed}`).join();
  return a === b || (a.length === b.length && serialized(a) === serialized(b));
}
