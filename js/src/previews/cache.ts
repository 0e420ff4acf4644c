/**
 * The previews that the page has, by node number. Each part of the page says which nodes it has in
 * sight. Python is asked for the missing ones, one request at a time, until all have come.
 */

import type { Preview } from "../protocol";
import type { Kernel, State } from "../state";

/** What is needed of the store, which itself holds the previews. */
interface Store {
  state: State;
  kernel: Kernel | null;
  setLocal(patch: Partial<State>): void;
}

const MAX_HELD = 5000;
const [MIN_PAUSE, MAX_PAUSE, REPLY_TIMEOUT] = [20, 500, 5000]; // ms

export class Previews {
  #store: Store;
  #held = new Map<number, Preview>();
  #wanted = new Map<object, number[]>();
  #textsOverImages = 0;
  #pause = MIN_PAUSE;
  #timer: number | undefined;
  #isAsking = false;

  constructor(store: Store, saved: Record<number, Preview> = {}) {
    this.#store = store;
    this.#add(saved);
  }

  get isEmpty(): boolean {
    return !this.#held.size;
  }

  /** Whether most previews so far are text. */
  get areTexts(): boolean {
    return this.#textsOverImages > 0;
  }

  /** Undefined while it has not come. */
  get(node: number): Preview | undefined {
    return this.#held.get(node);
  }

  /** Replaces the nodes that this part of the page has in sight. */
  want(part: object, nodes: number[]): void {
    if (nodes.length) this.#wanted.set(part, nodes);
    else this.#wanted.delete(part);
    this.#askSoon();
  }

  receive(ready: Record<number, Preview>): void {
    const hasAny = Object.keys(ready).length > 0;
    this.#add(ready);
    const inSight = new Set([...this.#wanted.values()].flat());
    for (const node of this.#held.keys()) {
      if (this.#held.size <= MAX_HELD) break;
      if (!inSight.has(node)) this.#held.delete(node);
    }
    if (hasAny) this.#store.setLocal({ previewBatches: this.#store.state.previewBatches + 1 });
    this.#pause = hasAny ? MIN_PAUSE : Math.min(1.5 * this.#pause, MAX_PAUSE);
    if (this.#isAsking) this.#stopWaiting();
  }

  #add(previews: Record<number, Preview>): void {
    for (const [node, preview] of Object.entries(previews)) {
      this.#held.set(Number(node), preview);
      this.#textsOverImages += Number("text" in preview) - Number("image" in preview);
    }
  }

  /** The shortest list goes first, so that the node under the pointer waits for no grid. */
  #missing(): number[] {
    const lists = [...this.#wanted.values()].sort((a, b) => a.length - b.length);
    return [...new Set(lists.flat())].filter((node) => !this.#held.has(node));
  }

  #askSoon(): void {
    if (this.#timer === undefined && this.#store.kernel && this.#missing().length)
      this.#timer = setTimeout(() => this.#ask(), this.#pause);
  }

  #ask(): void {
    const [{ kernel, state }, nodes] = [this.#store, this.#missing()];
    this.#timer = undefined;
    if (!nodes.length || !state.connected) return;
    // During a drag the nodes in sight keep changing, and every message costs the host a redraw.
    if (state.moving) this.#askSoon();
    else {
      this.#isAsking = true;
      this.#timer = setTimeout(() => this.#stopWaiting(), REPLY_TIMEOUT);
      kernel?.send({ type: "previews", nodes });
    }
  }

  #stopWaiting(): void {
    clearTimeout(this.#timer);
    [this.#timer, this.#isAsking] = [undefined, false];
    this.#askSoon();
  }
}
