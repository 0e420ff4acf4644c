/**
 * The connection to Python: sending messages, polling for background work
 * (pprwidget/widget/host/worker.py says why), and detecting a lost kernel. anywidget does not report
 * that, so this checks the signs that each kind of host gives.
 */
import type { AnyModel } from "@anywidget/types";
import type { Command } from "../protocol";

interface Signal<Value> {
  connect(listener: (sender: unknown, value: Value) => void): void;
  disconnect(listener: (sender: unknown, value: Value) => void): void;
}

interface Manager {
  create_view?: unknown;
  callbacks?(): undefined;
  kernel?: { statusChanged?: Signal<string> };
}

const [MIN_POLL_DELAY, MAX_POLL_DELAY, REPLY_TIMEOUT] = [20, 200, 3000]; // ms
const GONE_STATUSES = ["restarting", "autorestarting", "dead"];

export class Connection {
  onChange = () => {};
  #model: AnyModel;
  #manager: Manager;
  #isGone = false;
  #isSilent = false;
  #pause = MIN_POLL_DELAY;
  #timer: number | undefined;

  constructor(model: AnyModel, signal: AbortSignal) {
    this.#model = model;
    this.#manager = (model.widget_manager ?? {}) as Manager;
    const statuses = this.#manager.kernel?.statusChanged;
    const onStatus = (_: unknown, status: string) => GONE_STATUSES.includes(status) && this.#end();
    statuses?.connect(onStatus);
    signal.addEventListener("abort", () => {
      statuses?.disconnect(onStatus);
      this.#end();
    });
    model.on("change:_status", () => this.#pollSoon());
    // Jupyter reports a lost kernel itself. In other hosts, an unanswered poll is the only sign.
    if (this.#manager.create_view) this.#pollSoon();
    else this.#poll(() => this.#setSilent(true));
  }

  get isOpen(): boolean {
    return !this.#isGone && !this.#isSilent;
  }

  send(message: Command): void {
    if (this.#isGone) return;
    try {
      // With the host's callbacks, what observers print goes where it does for any widget.
      this.#model.send(message, this.#manager.callbacks?.());
    } catch {
      this.#end();
    }
  }

  /** Watches for the class that ipywidgets puts on a view whose model has no kernel. */
  watch(view: HTMLElement, signal: AbortSignal): void {
    const check = () => view.classList.contains("jupyter-widgets-disconnected") && this.#end();
    const observer = new MutationObserver(check);
    observer.observe(view, { attributeFilter: ["class"] });
    signal.addEventListener("abort", () => observer.disconnect());
    check();
  }

  /** Tells Python when a view comes and goes. pprwidget/widget/host/lifetime.py says why. */
  report(signal: AbortSignal): void {
    if (!this.#manager.kernel) return;
    const view = Math.random().toString(36).slice(2);
    const tell = (change: "added" | "removed" | "unloaded") => () =>
      this.send({ type: "mounted", view, change });
    tell("added")();
    signal.addEventListener("abort", tell("removed"));
    window.addEventListener("pagehide", tell("unloaded"), { signal });
  }

  #end(): void {
    this.#isGone = true;
    clearTimeout(this.#timer);
    this.onChange();
  }

  #setSilent(isSilent: boolean): void {
    if (this.#isSilent === isSilent) return;
    this.#isSilent = isSilent;
    this.onChange();
  }

  answered(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#setSilent(false);
    this.#pollSoon();
  }

  #pollSoon(): void {
    const { busy, isWorking } = this.#model.get("_status");
    if (!busy && !isWorking) this.#pause = MIN_POLL_DELAY;
    else if (!this.#isGone && this.#timer === undefined) {
      this.#timer = setTimeout(() => this.#poll(), this.#pause);
      this.#pause = Math.min(1.3 * this.#pause, MAX_POLL_DELAY);
    }
  }

  /** Sends one poll at a time, so that few queue behind a running cell. Retries after a timeout. */
  #poll(onSilence = () => {}): void {
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      onSilence();
      this.#pollSoon();
    }, REPLY_TIMEOUT);
    this.send({ type: "poll" });
  }
}
