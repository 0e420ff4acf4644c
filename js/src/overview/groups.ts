/** The modules of a list of seeds, as pprwidget/widget/state/seed_list.py sends them. */
import type { Named } from "../sets/answer";
import type { Position } from "../sets/position";

export interface Module {
  position: Position;
  verdict: "clear" | "weak" | "none";
  nodes: number[];
  labels: string[];
  seedNodes: number[];
  /** The members that are seeds, and the others, the best connected first. */
  seeds: Named;
  others: Named;
  makeup: string;
  /** The leading members, seeds first, with the two ends of each edge interleaved. */
  drawing: { nNodes: number; nSeeds: number; ends: number[] };
}

export interface Groups {
  nSeeds: number;
  modules: Module[];
  unplaced: { node: number; label: string; caption: string }[];
  /** Why the list could not be split. */
  error: string;
}
