/** The one state that all panels, in all views of a widget, read and change. */
import { type Colouring, computeColouring } from "./colours";
import { type Cut, computeSweep, measure, type NodeSet, type Sweep } from "./cut";
import { memo } from "./memo";
import type { Layout } from "./network/region";
import { type Curves, computeCurves } from "./plot/curves";
import { type Domain, fullDomain, homeDomain } from "./plot/domain";
import { computeStrokes } from "./plot/strokes";
import type { Frame, Scene } from "./scene";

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
  /** Of the whole widget, in pixels. */
  height: number;
  /** How the input was read, and its first edges. */
  reading?: { line: string; edges: string[][] } | null;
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
  /** Null shows the range where something happens. */
  zoom: Domain | null;
  /** True during a drag or play, when costly things can wait. */
  moving: boolean;
  playing: boolean;
  dark: boolean;
  /** Null is the region where positions are given, and otherwise the set. */
  network: "set" | "region" | null;
  /** Each is a layout, or why there is none. The set's may lag behind the set. */
  layout: Layout | string;
  setLayout: Layout | string;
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
  #sweep = memo(computeSweep);
  #measured: NodeSet | null = null;
  #cut = memo((scene: Scene, sweep: Sweep, prefix: number): Cut => {
    this.#measured = measure(scene, sweep.frame.order.subarray(0, prefix), this.#measured);
    return { ...this.#measured, ...sweep, prefix };
  });
  #colouring = memo(computeColouring);
  #fullDomain = memo(fullDomain);
  #homeDomain = memo(homeDomain);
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
      network: null,
      layout: "",
      setLayout: "",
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

  /** The set on screen. Every panel takes it from here. */
  get cut(): Cut | null {
    const { scene, frame, size, onRecommended } = this.state;
    if (!scene || !frame) return null;
    const prefix = size ?? (onRecommended ? scene.recommended.size : frame.bestSize);
    return this.#cut(scene, this.#sweep(scene, frame), prefix);
  }

  get network(): "set" | "region" {
    return this.state.network ?? (this.state.scene?.positions ? "region" : "set");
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

  homeDomain(scene: Scene): Domain {
    return this.#homeDomain(scene);
  }

  domain(scene: Scene): Domain {
    return this.state.zoom ?? this.homeDomain(scene);
  }

  curves(scene: Scene): Curves {
    return this.#curves(scene, this.domain(scene));
  }

  strokes(scene: Scene) {
    return this.#strokes(scene, this.curves(scene), this.colouring(scene), this.state.dark);
  }
}

/** The keys on which `Store.cut` depends. */
export const CUT: Key[] = ["scene", "frame", "size", "onRecommended"];

/** What a panel is given. The signal aborts when its view is removed. */
export interface View {
  store: Store;
  signal: AbortSignal;
}
