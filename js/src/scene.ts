/**
 * One path, as pprwidget/widget/scene/build.py sends it. An "entry" is a node's index in the scene: first
 * the `nReached` nodes of the path as they enter it, then their unreached neighbours, and last any
 * nodes that edited and kept sets have needed. The scene holds every edge among its entries:
 * `earlier` has each edge's lower entry, and `later` its higher one.
 */

import { type Numbers, type Packed, unpack } from "./serialization";
import { type AttributeCounts, unpackAttributeCounts } from "./sets/makeup";

export interface Frame {
  eps: number;
  epsLiteral: string;
  bestSize: number;
  bestConductance: number;
  /** By entry. Entries past its end have not been reached at this eps. */
  values: Numbers;
  order: Numbers;
}

/** The first `size` nodes of the sweep at an eps. */
export interface CutPoint {
  eps: number;
  size: number;
}

export interface Community extends CutPoint {
  conductance: number;
  epsRange: [number, number];
  isBest: boolean;
  isRecommended: boolean;
  verdict: "clear" | "weak" | "none";
  parent: number | null;
}

export type Column<Array = Numbers> =
  { name: string; numbers: Array } | { name: string; codes: Array; categories: string[] };

interface SceneFields {
  id: string;
  /** Counts the times that Python has added to the scene. */
  version: number;
  nReached: number;
  labels: string[];
  /**
   * By entry, a Python literal for each label that is no plain string. Null if all are integers.
   */
  literals: Record<number, string> | null;
  /** The entries outside the seeds' components. */
  otherComponents: [entry: number, component: number, componentVolume: number][];
  captions: string[] | null;
  /** The column that the captions come from. */
  captionColumn: string | null;
  /** Whether the coordinates come from latitudes and longitudes. */
  isMap: boolean;
  seeds: number[];
  communities: Community[];
  /** The answer's cut when the scene was made. `State.answer` follows later marks. */
  recommended: CutPoint;
  /** The set of least conductance. */
  best: CutPoint;
  unusual: { entry: number; score: number; kind: string }[];
  totalVolume: number;
  graphVolume: number;
  meanDegree: number;
  volumeLimit: number | null;
  rho: number;
  nRecords: number;
  shortfall: string;
  code: string;
}

type Arrays = "nodes" | "degrees" | "entryEps" | "entryValues" | "earlier" | "later";

export interface Scene extends SceneFields, Record<Arrays, Numbers> {
  weights: Numbers | null;
  coordinates: Numbers | null;
  frames: Frame[];
  last: Frame;
  columns: Column[];
  /** Null until Python has counted the graph's attributes. */
  attributeCounts: AttributeCounts[] | null;
  entryOf: Map<number, number>;
}

export interface PackedFrames
  extends Record<"eps" | "support" | "bestSize" | "bestConductance" | "values" | "order", Packed> {
  epsLiteral: string[];
}

export interface PackedScene extends SceneFields, Record<Arrays, Packed> {
  weights: Packed | null;
  coordinates: Packed | null;
  frames: PackedFrames;
  attributeCounts: AttributeCounts<Packed>[] | null;
  columns: Column<Packed>[];
}

export function unpackFrames(packed: PackedFrames): Frame[] {
  const [eps, sizes] = [unpack(packed.eps), unpack(packed.bestSize)];
  const conductances = unpack(packed.bestConductance);
  const [values, order] = [unpack(packed.values), unpack(packed.order)];
  let end = 0;
  return Array.from(unpack(packed.support), (support, at) => {
    end += support;
    return {
      eps: eps[at],
      epsLiteral: packed.epsLiteral[at],
      bestSize: sizes[at],
      bestConductance: conductances[at],
      values: values.subarray(end - support, end),
      order: order.subarray(end - support, end),
    };
  });
}

export function unpackScene(packed: PackedScene): Scene {
  const nodes = unpack(packed.nodes);
  const frames = unpackFrames(packed.frames);
  return {
    ...packed,
    nodes,
    frames,
    last: frames[frames.length - 1],
    degrees: unpack(packed.degrees),
    entryEps: unpack(packed.entryEps),
    entryValues: unpack(packed.entryValues),
    earlier: unpack(packed.earlier),
    later: unpack(packed.later),
    weights: packed.weights && unpack(packed.weights),
    coordinates: packed.coordinates && unpack(packed.coordinates),
    columns: packed.columns.map((column) =>
      "numbers" in column
        ? { name: column.name, numbers: unpack(column.numbers) }
        : { ...column, codes: unpack(column.codes) },
    ),
    attributeCounts: packed.attributeCounts?.map(unpackAttributeCounts) ?? null,
    entryOf: new Map(Array.from(nodes, (node, entry) => [node, entry])),
  };
}

/** The index of the first frame at or below eps. */
export function frameAt(scene: Scene, eps: number): number {
  const at = scene.frames.findIndex((frame) => frame.eps <= eps);
  return at < 0 ? scene.frames.length - 1 : at;
}

export function membersAt(scene: Scene, { eps, size }: CutPoint): Numbers {
  return scene.frames[frameAt(scene, eps)].order.subarray(0, size);
}

/** The stable communities whose verdict is clear or weak. */
export function offered(scene: Scene): Community[] {
  return scene.communities.filter(({ verdict }) => verdict !== "none");
}

export function shortNameOf(scene: Scene, entry: number): string {
  return scene.captions?.[entry] || scene.labels[entry];
}

export function nameOf(scene: Scene, entry: number): string {
  return fullName(scene.labels[entry], scene.captions?.[entry]);
}

export function fullName(label: string, caption?: string): string {
  return caption && caption !== label ? `${caption} (${label})` : label;
}

export function attributeOf(column: Column, entry: number): number | string | null {
  if ("codes" in column) return column.categories[column.codes[entry]] ?? null;
  return Number.isNaN(column.numbers[entry]) ? null : column.numbers[entry];
}
