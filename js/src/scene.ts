/**
 * One path, as pprwidget/widget/scene/build.py sends it. An "entry" is a node's index in the scene: first
 * the `nReached` nodes of the path as they enter it, then their unreached neighbours, and last any
 * nodes that edited and kept sets have needed. The scene holds every edge among its entries:
 * `earlier` has each edge's lower entry, and `later` its higher one.
 */

import type { CutPoint, PackedFrames, PackedScene } from "./protocol";
import { type Numbers, type Unpacked, unpackFields } from "./serialization";

export interface Frame {
  eps: number;
  epsLiteral: string;
  bestSize: number;
  bestConductance: number;
  /** By entry. Entries past its end have not been reached at this eps. */
  values: Numbers;
  order: Numbers;
}

export type Column = Unpacked<PackedScene["columns"][number]>;
export type AttributeCounts = Unpacked<NonNullable<PackedScene["attributeCounts"]>[number]>;

export interface Scene
  extends Omit<Unpacked<PackedScene>, "frames" | "columns" | "attributeCounts"> {
  frames: Frame[];
  last: Frame;
  columns: Column[];
  attributeCounts: AttributeCounts[] | null;
  entryOf: Map<number, number>;
}

export function unpackFrames(packed: PackedFrames): Frame[] {
  const { eps, epsLiteral, support, bestSize, bestConductance, values, order } =
    unpackFields(packed);
  let end = 0;
  return Array.from(support, (length, at) => {
    end += length;
    return {
      eps: eps[at],
      epsLiteral: epsLiteral[at],
      bestSize: bestSize[at],
      bestConductance: bestConductance[at],
      values: values.subarray(end - length, end),
      order: order.subarray(end - length, end),
    };
  });
}

/** A new version of a scene keeps its `frames`. */
export function unpackScene(packed: PackedScene, frames = unpackFrames(packed.frames)): Scene {
  const fields = unpackFields(packed);
  return {
    ...fields,
    frames,
    last: frames[frames.length - 1],
    columns: packed.columns.map(unpackFields),
    attributeCounts: packed.attributeCounts?.map(unpackFields) ?? null,
    entryOf: new Map(Array.from(fields.nodes, (node, entry) => [node, entry])),
  };
}

export function entriesOf(scene: Scene | null, nodes: number[]): number[] {
  return nodes.flatMap((node) => scene?.entryOf.get(node) ?? []);
}

/** The index of the first frame at or below eps. */
export function frameAt(scene: Scene, eps: number): number {
  const at = scene.frames.findIndex((frame) => frame.eps <= eps);
  return at < 0 ? scene.frames.length - 1 : at;
}

export function membersAt(scene: Scene, { eps, size }: CutPoint): Numbers {
  return scene.frames[frameAt(scene, eps)].order.subarray(0, size);
}

export function shortNameOf(scene: Scene, entry: number): string {
  return scene.captions?.[entry] || scene.labels[entry];
}

export function nameOf(scene: Scene, entry: number): string {
  return fullName(scene.labels[entry], scene.captions?.[entry]);
}

/** For a place that shows the node's preview too, which must not be said twice. */
export function nameBesidePreview(scene: Scene, entry: number): string {
  return scene.captionsAreTexts ? scene.labels[entry] : nameOf(scene, entry);
}

export function fullName(label: string, caption?: string): string {
  const letters = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return caption && letters(caption) !== letters(label)
    ? `${caption} (${label})`
    : caption || label;
}

export function attributeOf(column: Column, entry: number): number | string | null {
  if ("codes" in column) return column.categories[column.codes[entry]] ?? null;
  return Number.isNaN(column.numbers[entry]) ? null : column.numbers[entry];
}
