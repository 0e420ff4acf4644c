/** The network's stacked canvases and SVG layers, and painting a picture on them. */
import { h, svg } from "../dom";
import { previewed } from "../previews/network";
import { linksOf } from "../sets/why";
import type { Store } from "../store";
import { type Dot, dotsOf, type Lines, type Picture, regionEdgesOf, tiesOf } from "./drawing";
import { namesOf } from "./names";
import { paintDots, paintLines, rings } from "./paint";

const MAX_LIT = 3000;
const MAX_TRACED = 200; // edges of the node under the pointer

export class NetworkLayers {
  readonly element: HTMLElement;
  /** The dots that were painted last. */
  dots: Dot[] = [];
  #store: Store;
  #picture: Picture | null = null;
  #lines: Record<"region" | "ties", Lines[]> = { region: [], ties: [] };
  #region = h("canvas", { class: "ppr-layer" });
  #ties = h("canvas", { class: "ppr-layer" });
  #thumbnails = svg("svg", { class: "ppr-layer" });
  #nodes = h("canvas", { class: "ppr-layer" });
  #names = svg("svg", { class: "ppr-layer ppr-selection-layer" });
  #hovered = svg("svg", { class: "ppr-layer ppr-hover-layer" });

  constructor(store: Store) {
    this.#store = store;
    const layers = [this.#region, this.#ties, this.#nodes, this.#hovered, this.#names];
    this.element = h("div", { class: "ppr-layer ppr-network-layers" }, ...layers);
    if (store.previews) this.#nodes.before(this.#thumbnails);
  }

  get isSample(): boolean {
    return [...this.#lines.region, ...this.#lines.ties].some(({ isSample }) => isSample);
  }

  paint(picture: Picture | null, isMoving: boolean): void {
    const [store, cut] = [this.#store, this.#store.highlighted];
    const isNew = picture !== this.#picture;
    this.#picture = picture;
    this.element.hidden = !picture;
    this.dots = [];
    if (!picture || !cut) return;
    if (isNew) {
      this.#lines.region = regionEdgesOf(cut.scene, picture);
      this.#region.hidden = !this.#lines.region.length;
      if (!this.#region.hidden) paintLines(this.#region, picture.size, this.#lines.region);
    }
    this.#lines.ties = tiesOf(cut, picture, isMoving);
    const plain = dotsOf(store, cut, picture);
    const { dots, painted, thumbnails, textOf } = previewed(store, this, cut, plain, picture.size);
    this.dots = dots;
    this.#thumbnails.replaceChildren(...thumbnails);
    paintLines(this.#ties, picture.size, this.#lines.ties);
    paintDots(this.#nodes, picture.size, painted);
    const selected = store.selectedEntries;
    const chosen = [...(store.why?.route ?? []), ...selected];
    const names = namesOf(cut, chosen, this.dots, picture, isMoving ? "moving" : "still", textOf);
    const marks = rings(this.dots, selected, "ppr-ring");
    for (const [way, entries] of Object.entries(store.moved)) {
      const moved = rings(this.dots, entries, "ppr-moved");
      if (moved.length) marks.unshift(svg("g", { "data-moved": way }, ...moved));
    }
    this.#names.replaceChildren(...this.#route(picture), ...marks, names);
    this.paintHover();
  }

  /** Circles the node under the pointer, and highlights its edges. */
  paintHover(): void {
    const { hover, scene } = this.#store.state;
    this.#hovered.replaceChildren(
      ...rings(this.dots, this.#store.lit.slice(0, MAX_LIT), "ppr-hover-ring"),
    );
    if (hover === null || !scene || !this.#picture) return;
    const ties = this.#picture.layout.edges
      .filter((edge) => scene.earlier[edge] === hover || scene.later[edge] === hover)
      .map((edge) => [scene.earlier[edge], scene.later[edge]]);
    this.#hovered.prepend(svg("path", { class: "ppr-traced", d: traced(this.#picture, ties) }));
  }

  /** Lights the selected node's ties to the seeds, or its route to one. */
  #route(picture: Picture): SVGElement[] {
    const why = this.#store.why;
    const d = traced(picture, why && !why.isSeed ? linksOf(why) : []);
    return d ? [svg("path", { class: "ppr-route", d })] : [];
  }
}

/** SVG path data for the links between pairs of entries, where both have a place. */
function traced({ pixels }: Picture, links: number[][]): string {
  const at = (entry: number) => `${pixels[2 * entry]},${pixels[2 * entry + 1]}`;
  return links
    .slice(0, MAX_TRACED)
    .map(([from, to]) => `M${at(from)}L${at(to)}`)
    .filter((line) => !/NaN|undefined/.test(line))
    .join("");
}
