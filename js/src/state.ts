/** What the page knows, and what it can ask of Python. */
import type { Drawing } from "./export/drawing";
import type { Layout } from "./network/region";
import type { Domain } from "./plot/domain";
import type {
  Aside,
  Command,
  Groups,
  KeptSet,
  Level,
  Members,
  NodeInfo,
  Position,
  Reply,
  Review,
  Seeding,
  Status,
  SweepCut,
} from "./protocol";
import type { Frame, Scene } from "./scene";

/** Yes for a seed, and No for an excluded node. */
export type Mark = "yes" | "no";

/** A node's mark, and whether it was a member, before a mark that was made without Python. */
export type Before = Map<number, { mark?: Mark; wasMember: boolean }>;
export type Corrected = Members & { before?: Before };
export type Shown = SweepCut | Corrected;

export function marksOf({ seeds, excluded }: Seeding): Map<number, Mark> {
  return new Map([
    ...seeds.map((node): [number, Mark] => [node, "yes"]),
    ...excluded.map((node): [number, Mark] => [node, "no"]),
  ]);
}

export interface State {
  scene: Scene | null;
  status: Status;
  /** The solution at the cursor. */
  frame: Frame | null;
  shown: Shown;
  answer: Corrected | null;
  /** After a mark they come a moment later than the answer. */
  levels: Level[];
  /** The entries that joined when the user went to the level with this key. */
  joined: { key: string; entries: number[] } | null;
  /** The level under the pointer. */
  hoverLevel: number | null;
  seeding: Seeding;
  /** The key of all that has been said and kept. Looking around leaves it as it is. */
  work: string | null;
  asides: Aside[];
  /** That of an earlier set stays until Python has sent the new one. */
  review: Review | null;
  /** The overview is shown in place of the set. With no seeds it is shown anyway. */
  onOverview: boolean;
  groups: Groups | null;
  /** Python's key for the path and the marks on screen. There is one with no seeds too. */
  pathKey: string;
  /** Frames that lie between the scene's own. */
  extraFrames: Frame[];
  history: History;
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
  /** The set that the slider was moved away from. It comes back at the same eps. */
  left: { frame: Frame; shown: Shown } | null;
  /** True during a drag and just after a key, when costly things can wait. */
  moving: boolean;
  playing: boolean;
  dark: boolean;
  /** Null picks the region if the nodes have coordinates, and otherwise the set. */
  network: "set" | "region" | null;
  /** The region's layout and the set's, or a message in its place. The set's may lag behind. */
  layout: Layout | string;
  setLayout: Layout | string;
  /** The make-up of one set's texts, which Python counts when the page asks. */
  words: Extract<Reply, { type: "words" }> | null;
  matches: Omit<Extract<Reply, { type: "matches" }>, "type"> | null;
  /** Counts the times that previews have come. `Store.previews` holds them. */
  previewBatches: number;
  /** The explorer's views that are in the page, in the order in which they came. */
  mounted: { hasHeader: boolean }[];
  /** For each network in the page, a function that gives its picture. With none, no layout is made. */
  networks: (() => Promise<Drawing>)[];
}

/** A position, with what the page needs to return to it without Python. */
export type Step = Position & Partial<Pick<State, "answer" | "seeding">>;

export interface History {
  positions: Step[];
  at: number;
  /** The index in `positions` that undo or redo is on its way to. */
  wanted: number | null;
}

type Save = Extract<Command, { type: "save" }>;

export interface Kernel {
  send(command: Command): void;
  changed(patch: Partial<State>): void;
  /** Asks Python for a file, and downloads it. */
  download(what: Save["what"], suffix: Save["suffix"]): void;
}

export function firstState(status: Status): State {
  return {
    scene: null,
    status,
    frame: null,
    shown: { origin: "cut", size: null },
    answer: null,
    levels: [],
    joined: null,
    hoverLevel: null,
    seeding: {
      seeds: [],
      excluded: [],
      listTest: null,
      wayBack: null,
      leaders: null,
      apart: "",
    },
    work: null,
    asides: [],
    review: null,
    onOverview: false,
    groups: null,
    pathKey: "",
    extraFrames: [],
    history: { positions: [], at: -1, wanted: null },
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
    left: null,
    moving: false,
    playing: false,
    dark: false,
    network: null,
    layout: "",
    setLayout: "",
    words: null,
    matches: null,
    previewBatches: 0,
    mounted: [],
    networks: [],
  };
}
