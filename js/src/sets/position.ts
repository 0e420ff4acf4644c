/** Places that can be returned to. */
import type { Edit } from "./edits";

/** A set on a path, as `Stop.spot` in pprwidget/widget/stop.py gives it. */
export interface Position {
  pathKey: string;
  eps: number | null;
  size: number | null;
  onRecommended: boolean;
  edits: Edit[];
}

export interface History {
  positions: Position[];
  at: number;
  /** The position that Python has been asked to return to. */
  wanted: number | null;
}

export interface KeptSet {
  name: string;
  position: Position;
  nodes: number[];
  conductance: number | null;
}

export function isSamePosition(a: Position, b: Position): boolean {
  const keys = ["pathKey", "eps", "size", "onRecommended"] as const;
  return keys.every((key) => a[key] === b[key]) && areSameEdits(a.edits, b.edits);
}

export function areSameEdits(a: Edit[], b: Edit[]): boolean {
  const serialized = (edits: Edit[]) =>
    edits.map((e) => `${e.action}+${e.added}-${e.removed}`).join();
  return a === b || (a.length === b.length && serialized(a) === serialized(b));
}
