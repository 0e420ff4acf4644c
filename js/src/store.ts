/** The one state that all panels, in all views of a widget, read and change. */
import { type Colouring, computeColouring } from "./colours";
import { type Cut, computeCut } from "./cut";
import { memo } from "./memo";
import { type Curves, computeCurves } from "./plot/curves";
import { type Domain, fullDomain } from "./plot/domain";
import { computeStrokes } from "./plot/strokes";
import type { Frame, Scene } from "./scene";
import type { Numbers } from "./wire";

export interface NodeInfo {
  node: number;
  label: string;
  caption: string;
  degree: number;
}

export interface Settings {
  solver: string;
  alpha: number;
  rho: number;
  maxVolume: number | null;
  epsMin: number | null;
}

export interface Status {
  nNodes: number;
  nEdges: number;
  seeds: NodeInfo[];
  settings: Settings;
  canGoBack: boolean;
  busy: { text: string; share: number | null } | null;
  error: string;
}

export interface State {
  scene: Scene | null;
  status: Status;
  frame: Frame | null;
  size: number | null;
  /** While true, `size` is null and the set on screen is the recommended one. */
  onRecommended: boolean;
  /** False while Python cannot be reached. A saved page has no kernel at all. */
  connected: boolean;
  /** The graph's node numbers, which outlast a scene. */
  selected: number[];
  /** Those selected nodes that are not in the scene. */
  unreached: NodeInfo[];
  colorBy: string | null;
  /** An entry. */
  hover: number | null;
  zoom: Domain | null;
  /** True during a drag or play, when costly things can wait. */
  moving: boolean;
  playing: boolean;
  dark: boolean;
  /** Positions by entry, or why there are none. */
  layout: Numbers | string;
  matches: { query: string; matches: NodeInfo[] } | null;
}

export type Order =
  | { type: "seed"; node: number; action: "add" | "remove" | "only" }
  | ({ type: "settings" } & Partial<Settings>)
  | { type: "search"; query: string }
  | { type: "similar"; node: number }
  | { type: "deeper" | "back" | "cancel" };

export interface Kernel {
  send(order: Order): void;
  changed(patch: Partial<State>): void;
}

type Key = keyof State;

export class Store {
  state: State;
  /** Null in a saved page. */
  kernel: Kernel | null = null;
  #watchers = new Set<{ keys: Key[]; update: () => void }>();
  #changed = new Set<Key>();
  #cut = memo(computeCut);
  #colouring = memo(computeColouring);
  #fullDomain = memo(fullDomain);
  #curves = memo(computeCurves);
  #strokes = memo(computeStrokes);

  constructor(status: Status) {
    this.state = {
      scene: null,
      status,
      frame: null,
      size: null,
      onRecommended: false,
      connected: true,
      selected: [],
      unreached: [],
      colorBy: null,
      hover: null,
      zoom: null,
      moving: false,
      playing: false,
      dark: false,
      layout: "",
      matches: null,
    };
  }

  /** A change made in the page, which Python must hear of. */
  set(patch: Partial<State>): void {
    const movesCut = "frame" in patch || "size" in patch;
    const changes = this.adopt(movesCut ? { onRecommended: false, ...patch } : patch);
    this.kernel?.changed(changes);
  }

  /** Returns the part of the patch that was new. */
  adopt(patch: Partial<State>): Partial<State> {
    const fresh = Object.entries(patch).filter(([key, value]) => this.state[key as Key] !== value);
    if (fresh.length && !this.#changed.size) queueMicrotask(() => this.#notify());
    for (const [key] of fresh) this.#changed.add(key as Key);
    this.state = { ...this.state, ...patch };
    return Object.fromEntries(fresh);
  }

  /** Calls `update` now, and after any of the keys changes, until the signal aborts. */
  watch(keys: Key[], signal: AbortSignal, update: () => void): void {
    if (signal.aborted) return;
    const watcher = { keys, update };
    this.#watchers.add(watcher);
    signal.addEventListener("abort", () => this.#watchers.delete(watcher));
    update();
  }

  #notify(): void {
    const changed = this.#changed;
    this.#changed = new Set();
    for (const { keys, update } of this.#watchers) {
      if (keys.some((key) => changed.has(key))) update();
    }
  }

  get cut(): Cut | null {
    const { scene, frame, size } = this.state;
    return scene && frame && this.#cut(scene, frame, size ?? frame.bestSize);
  }

  /** The selected nodes that the scene holds. */
  get selectedEntries(): number[] {
    const { scene, selected } = this.state;
    return selected.flatMap((node) => scene?.entryOf.get(node) ?? []);
  }

  colouring(scene: Scene): Colouring {
    return this.#colouring(scene, this.state.colorBy, this.state.dark);
  }

  fullDomain(scene: Scene): Domain {
    return this.#fullDomain(scene);
  }

  domain(scene: Scene): Domain {
    return this.state.zoom ?? this.fullDomain(scene);
  }

  curves(scene: Scene): Curves {
    return this.#curves(scene, this.domain(scene));
  }

  strokes(scene: Scene) {
    return this.#strokes(scene, this.curves(scene), this.colouring(scene), this.state.dark);
  }
}

/** The keys on which `Store.cut` depends. */
export const CUT: Key[] = ["scene", "frame", "size"];

/** What a panel is given. The signal aborts when its view is removed. */
export interface View {
  store: Store;
  signal: AbortSignal;
}
