/** Work that waits while the user moves the slider, so that the cursor and the headline never do. */

const PAUSE = 50; // ms without a step, after which the waiting work is done
const LONGEST_WAIT = 300; // ms; after this, each step is followed by one piece of it

/** Waits for the frame after the next, by which time the headline and the table have been painted. */
export function afterPaint(work: () => void): void {
  requestAnimationFrame(() => requestAnimationFrame(work));
}

export class LateWork {
  /** Each update, with the time at which it fell due. */
  #due = new Map<() => void, number>();
  #timer: number | undefined;
  #isRunning = false;

  /** Call for each step of the slider. */
  add(update: () => void): void {
    if (!this.#due.has(update)) this.#due.set(update, performance.now());
    const [since] = this.#due.values();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#runNext(0), PAUSE);
    if (performance.now() - since < LONGEST_WAIT || this.#isRunning) return;
    this.#isRunning = true;
    requestAnimationFrame(() => setTimeout(() => this.#runNext(PAUSE)));
  }

  delete(update: () => void): void {
    this.#due.delete(update);
  }

  /** One update in each task, so that a step which comes meanwhile waits for no more than one. */
  #runNext(pause: number): void {
    this.#isRunning = false;
    const [update] = this.#due.keys();
    if (!update) return;
    this.#due.delete(update);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#runNext(0), pause);
    update();
  }
}
