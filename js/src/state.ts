/** What the page knows, and what it can ask of Python. */
import type { Layout } from "./network/region";
import type { Groups } from "./overview/groups";
import type { Domain } from "./plot/domain";
import type { Frame, Scene } from "./scene";
import type { Answer, Candidates, EarlyAnswer, Moves } from "./sets/answer";
import { type Edit, NO_EDITS } from "./sets/edits";
import type { History, KeptSet, Position } from "./sets/position";
import type { Survey } from "./survey/profile";

export interface NodeInfo {
  node: number;
  label: string;
  caption: string;
  degree: number;
}

interface Settings {
  solver: string;
  alpha: number;
  rho: number;
  maxVolume: number | null;
  epsMin: number | null;
}

export interface Status {
  nNodes: number;
  nEdges: number;
  /** These three are the latest asked for, whose answer may still be on its way. */
  seeds: NodeInfo[];
  excluded: NodeInfo[];
  sizeHint: number | null;
  early: EarlyAnswer | null;
  settings: Settings;
  /** Null unless the seeds are being split into modules. */
  splitting: { share: number | null } | null;
  /** Null while it is not on screen. */
  survey: Survey | null;
  busy: { text: string; share: number | null } | null;
  error: string;
  /** Why the work is not being saved to the file that was asked for. */
  autosave?: string;
  /** Of the whole widget, in pixels. */
  height: number;
  /** How the input was read, and its first edges. */
  reading?: { line: string; edges: string[][] } | null;
}

/** Yes for a seed, and No for an excluded node. */
export type Mark = "yes" | "no";

export function marksOf({ seeds, excluded }: Status): Map<number, Mark> {
  return new Map([
    ...seeds.map(({ node }): [number, Mark] => [node, "yes"]),
    ...excluded.map(({ node }): [number, Mark] => [node, "no"]),
  ]);
}

export interface State {
  scene: Scene | null;
  status: Status;
  frame: Frame | null;
  size: number | null;
  /** While true, `size` is null and the set on screen is the answer. */
  onRecommended: boolean;
  answer: Answer | null;
  /** While there is one, it is the set on screen. */
  early: EarlyAnswer | null;
  /** Who joined and left, if a mark or a hint led to this set. */
  moves: Moves | null;
  /** After a mark, those of the previous answer stay until the new ones arrive. */
  candidates: Candidates | null;
  /** The overview is shown in place of the set. With no seeds it is shown anyway. */
  onOverview: boolean;
  groups: Groups | null;
  /** A remark if the seeds lie in different communities. */
  apart: string;
  /** Applied to the answer or the sweep's cut, one after another. */
  edits: Edit[];
  /** Python's key for the path and the marks on screen. There is one with no seeds too. */
  pathKey: string;
  /** Frames at values of eps that were set from Python and lie between the scene's own. */
  extraFrames: Frame[];
  history: History;
  /** The latest edited set, whether or not it is still on screen. */
  draft: { position: Position; size: number } | null;
  kept: KeptSet[];
  /** The names of up to two kept sets. */
  compared: string[];
  /** Why the last action did less than was asked. */
  notice: string;
  /** False while Python cannot be reached. A saved page has no kernel at all. */
  connected: boolean;
  /** The graph's node numbers, which stay valid when the scene changes. */
  selected: number[];
  /** Those selected nodes that are not in the scene. */
  unreached: NodeInfo[];
  colorBy: string | null;
  /** The entry under the pointer. */
  hover: number | null;
  /** Null shows the opening range, `homeDomain`. */
  zoom: Domain | null;
  /** Whether the sweep is shown against the size of the set. Null leaves it to `isSweepBySize`. */
  bySize: boolean | null;
  /** True during a drag or play, when costly things can wait. */
  moving: boolean;
  playing: boolean;
  dark: boolean;
  /** Null picks the region if the nodes have coordinates, and otherwise the set. */
  network: "set" | "region" | null;
  /** The region's layout and the set's, or a message in its place. The set's may lag behind. */
  layout: Layout | string;
  setLayout: Layout | string;
  matches: { query: string; matches: NodeInfo[]; why?: string } | null;
  /** Counts the times that previews have come. `Store.previews` holds them. */
  previewBatches: number;
}

export type Command =
  | { type: "mark"; yes?: number[]; no?: number[]; unmarked?: number[] }
  | { type: "hint"; size: number | null }
  | ({ type: "settings" } & Partial<Settings>)
  | { type: "search"; query: string }
  | { type: "previews"; nodes: number[] }
  | { type: "paste"; text: string }
  | { type: "save"; token: string }
  | { type: "seed" | "similar" | "explore"; node: number }
  | { type: "edit"; edit: Edit }
  | { type: "visit"; position: Position }
  | { type: "keep" | "forget"; name: string | null; module?: number }
  | { type: "open"; module?: number; node?: number }
  | { type: "overview" | "survey" | "candidates" }
  | { type: "deeper" | "refine" | "boundary" | "cancel" | "clear" };

export interface Kernel {
  send(command: Command): void;
  changed(patch: Partial<State>): void;
  /** Asks Python for the work as JSON, and downloads it. */
  saveWork(): void;
}

export function firstState(status: Status): State {
  return {
    scene: null,
    status,
    frame: null,
    size: null,
    onRecommended: false,
    answer: null,
    early: null,
    moves: null,
    candidates: null,
    onOverview: false,
    groups: null,
    apart: "",
    edits: NO_EDITS,
    pathKey: "",
    extraFrames: [],
    history: { positions: [], at: -1, wanted: null },
    draft: null,
    kept: [],
    compared: [],
    notice: "",
    connected: true,
    selected: [],
    unreached: [],
    colorBy: null,
    hover: null,
    zoom: null,
    bySize: null,
    moving: false,
    playing: false,
    dark: false,
    network: null,
    layout: "",
    setLayout: "",
    matches: null,
    previewBatches: 0,
  };
}
