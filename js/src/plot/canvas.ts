import type { Domain } from "./domain";
import type { Stroke } from "./strokes";

/** Draws the strokes so that the domain fills its box. */
export type Canvas = (strokes: Stroke[], domain: Domain) => void;
export type CanvasMaker = (box: HTMLElement, signal: AbortSignal) => Promise<Canvas>;
