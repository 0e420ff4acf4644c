/** The one state that all panels, in all views of a widget, read and change. */
import { type Colouring, colourSpan, computeColouring, rankColouring } from "./colours";
import {
  type Cut,
  computeSweep,
  hasMembers,
  measure,
  type NodeSet,
  type Sweep,
  without,
} from "./cut";
import { LateWork } from "./late";
import { type Band, computeBands, levelColouring, nearestBand } from "./levels/bands";
import { memo } from "./memo";
import { type Curves, computeCurves } from "./plot/curves";
import { type Domain, fullDomain, homeDomain } from "./plot/domain";
import { computeStrokes } from "./plot/strokes";
import type { Previews } from "./previews/cache";
import type { Command, KeptSet, Moves, Status } from "./protocol";
import { entriesOf, type Scene } from "./scene";
import {
  type Comparison,
  compare,
  comparisonColouring,
  movesOf,
  othersMoved,
} from "./sets/comparison";
import { type MakeupRow, makeupOf } from "./sets/makeup";
import { explain, type Why } from "./sets/why";
import { firstState, type Kernel, type Mark, marksOf, type State } from "./state";

const KEY_REST = 250; // ms; longer than the gap between taps on a key

type Key = keyof State;

export class Store {
  state: State;
  /** Null in a saved page. */
  kernel: Kernel | null = null;
  /** Null unless the explorer was given `preview=`. */
  previews: Previews | null = null;
  #watchers = new Set<{ keys: Key[]; update: () => void }>();
  #late = new LateWork();
  #rest: number | undefined;
  #changed = new Set<Key>();
  #sweep = memo(computeSweep);
  #lastSet: NodeSet | null = null;
  #cut = memo((scene: Scene, sweep: Sweep, shown: State["shown"], excluded: number[]): Cut => {
    const { order, bestSize } = sweep.frame;
    const prefix = Math.min(
      shown.origin === "cut" ? (shown.size ?? bestSize) : shown.prefix,
      order.length,
    );
    const members =
      shown.origin === "cut"
        ? without(scene, order.subarray(0, prefix), excluded)
        : Uint32Array.from(entriesOf(scene, shown.nodes));
    this.#lastSet = measure(scene, members, this.#lastSet);
    return { ...this.#lastSet, ...sweep, prefix, shown };
  });
  #moved = memo((scene: Scene | null, moves: Moves | null) => {
    const { joined, left } = othersMoved(moves?.marked.length ? moves : null);
    return { joined: entriesOf(scene, joined), left: entriesOf(scene, left) };
  });
  #bands = memo(computeBands);
  #level = memo((bands: Band[], _?: Uint8Array) =>
    bands.findIndex(({ members }) => this.cut && hasMembers(this.cut, members.nodes)),
  );
  #levelColouring = [memo(levelColouring), memo(levelColouring)];
  #why = memo(explain);
  #marks = memo(marksOf);
  #keptIn = memo((kept: KeptSet[]) => {
    const names = new Map<number, string>();
    for (const { name, nodes } of kept)
      for (const node of nodes)
        names.set(node, names.has(node) ? `${names.get(node)}; ${name}` : name);
    return names;
  });
  #compared: Comparison | null = null;
  #comparison = memo((cut: Cut, kept: KeptSet[], compared: string[], base: Colouring) => {
    this.#compared = compare(cut, kept, compared, base, this.#compared);
    return this.#compared;
  });
  #makeup = memo(
    ({ attributeCounts }: Scene, _: Uint8Array) =>
      attributeCounts && makeupOf(attributeCounts, this.cut?.members ?? []),
  );
  #comparisonColouring = memo(comparisonColouring);
  #colouring = memo(computeColouring);
  #rankColouring = memo(rankColouring);
  readonly fullDomain = memo(fullDomain);
  readonly homeDomain = memo(homeDomain);
  #curves = memo(computeCurves);
  #strokes = memo(computeStrokes);

  constructor(status: Status) {
    this.state = firstState(status);
  }

  /** Changes the state, and reports the change to Python. */
  set(patch: Partial<State>): void {
    const changes = this.setLocal("shown" in patch ? { notice: "", ...patch } : patch);
    this.kernel?.changed(changes);
  }

  /** Changes the state without telling Python. Returns the part of the patch that was new. */
  setLocal(patch: Partial<State>): Partial<State> {
    const fresh = Object.entries(patch).filter(([key, value]) => this.state[key as Key] !== value);
    if (fresh.length && !this.#changed.size) queueMicrotask(() => this.#notify());
    for (const [key] of fresh) this.#changed.add(key as Key);
    this.state = { ...this.state, ...patch };
    return Object.fromEntries(fresh);
  }

  press(button: Extract<Command, { type: "press" }>["button"]): void {
    this.kernel?.send({ type: "press", button });
  }

  /** Sends a command about nodes. Only "seed" and "add" take more than the last. */
  actOn(action: Extract<Command, { type: "onnode" }>["action"], nodes: number[]): void {
    const [node, ...others] = nodes.toReversed();
    this.kernel?.send({ type: "onnode", action, node, others });
  }

  /** Calls `update` now, and after any of the keys changes, until the signal aborts. */
  watch(keys: Key[], signal: AbortSignal, update: () => void): void {
    if (signal.aborted) return;
    const watcher = { keys, update };
    this.#watchers.add(watcher);
    signal.addEventListener("abort", () => this.#watchers.delete(watcher));
    update();
  }

  /** As `watch`, for costly panels. While the slider moves, they follow when there is time. */
  watchLate(keys: Key[], signal: AbortSignal, update: () => void): void {
    signal.addEventListener("abort", () => this.#late.delete(update));
    this.watch(keys, signal, () => {
      if (this.isMoving) return this.#late.add(update);
      this.#late.delete(update);
      update();
    });
  }

  /** Counts a key press as moving for a moment, so that it is painted before the costly panels. */
  moveByKey(): void {
    clearTimeout(this.#rest);
    this.set({ moving: true, playing: false });
    this.#rest = setTimeout(() => this.set({ moving: false }), KEY_REST);
  }

  get isMoving(): boolean {
    return this.state.moving || this.state.playing;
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
    const { scene, frame, shown, seeding } = this.state;
    return scene && frame && this.#cut(scene, this.#sweep(scene, frame), shown, seeding.excluded);
  }

  get bands(): Band[] {
    const { scene, levels, answer } = this.state;
    const marked = answer?.before ? answer : null;
    return scene ? this.#bands(scene, levels, marked, marked && this.marks) : [];
  }

  /** The index of the level on screen, or -1. */
  get level(): number {
    return this.#level(this.bands, this.cut?.isMember);
  }

  /** The index of the level on screen, or else of the one that is nearest in size. */
  get nearestLevel(): number {
    return nearestBand(this.bands, this.cut?.size ?? 0);
  }

  /** The entries to highlight for the pointer: one node, or those that join at a level. */
  get lit(): number[] {
    const { hover, hoverLevel } = this.state;
    return this.bands[hoverLevel ?? -1]?.entries ?? (hover === null ? [] : [hover]);
  }

  get hasPython(): boolean {
    return this.kernel !== null && this.state.connected;
  }

  /** The entries that the last step moved without their being marked. */
  get moved(): Record<"joined" | "left", number[]> {
    return this.#moved(this.state.scene, movesOf(this.state.shown));
  }

  get showsOverview(): boolean {
    return this.state.onOverview || !this.state.scene;
  }

  /** For the node that was selected last, if the scene holds it. */
  get why(): Why | null {
    const { scene, seeding, selected } = this.state;
    const entry = scene?.entryOf.get(selected.at(-1) ?? -1);
    return scene && entry !== undefined ? this.#why(scene, seeding.seeds, entry) : null;
  }

  /** By node number. */
  get marks(): Map<number, Mark> {
    return this.#marks(this.state.seeding);
  }

  /** The names of the kept sets that hold a node. */
  keptIn(node: number | undefined): string | null {
    return this.#keptIn(this.state.kept).get(node ?? -1) ?? null;
  }

  get comparison(): Comparison | null {
    const [cut, { kept, compared }] = [this.cut, this.state];
    if (!cut || !compared.length) return null;
    return this.#comparison(cut, kept, compared, this.colouring(cut.scene));
  }

  /** What the plot and the network highlight: the set, or the union of two that are compared. */
  get highlighted(): Cut | null {
    return this.comparison?.union ?? this.cut;
  }

  /** Null until Python has counted the graph's attributes. */
  get makeup(): MakeupRow[] | null {
    const cut = this.cut;
    return cut && this.#makeup(cut.scene, cut.isMember);
  }

  get network(): "set" | "region" {
    return this.state.network ?? (this.state.scene?.coordinates ? "region" : "set");
  }

  /** With the latest Yeses, which the path on screen may not have yet. */
  get seedEntries(): number[] {
    return entriesOf(this.state.scene, this.state.seeding.seeds);
  }

  /** The selected nodes that the scene holds. */
  get selectedEntries(): number[] {
    return entriesOf(this.state.scene, this.state.selected);
  }

  colouring(scene: Scene): Colouring {
    const { compared, colorBy, dark } = this.state;
    if (compared.length) return this.#comparisonColouring(scene, compared, dark);
    if (colorBy !== null) return this.#colouring(scene, colorBy, dark);
    return this.#levelColouring[0](scene, this.bands, dark);
  }

  /** The levels' colours, with a grey that is strong enough for members. */
  levelColours(scene: Scene): Colouring {
    return this.#levelColouring[1](scene, this.bands, this.state.dark, true);
  }

  /** The colours of the highlighted nodes. */
  highlightColouring(scene: Scene): Colouring {
    const base = this.comparison?.colouring ?? this.colouring(scene);
    if (base.isAttribute) return base.legend ? base : this.levelColours(scene);
    const span = colourSpan(scene, this.cut?.prefix ?? 0);
    return this.#rankColouring(scene, base, span, this.state.dark);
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

/** The keys on which `Store.cut` and the position depend. */
export const CUT: Key[] = ["scene", "frame", "shown", "answer", "seeding", "onOverview"];
/** The keys on which `Store.highlighted` and `Store.colouring` depend. */
export const HIGHLIGHTED: Key[] = [...CUT, "kept", "compared"];
export const COLOURS: Key[] = ["colorBy", "dark", "compared", "levels"];

/** What a panel is given. The signal aborts when its view is removed. */
export interface View {
  store: Store;
  signal: AbortSignal;
}
