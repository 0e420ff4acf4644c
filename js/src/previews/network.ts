/** Previews in the network, once there is room: images in place of dots, and text as names. */
import { clamp } from "../axes";
import type { Cut } from "../cut";
import { type Size, svg } from "../dom";
import { shortened } from "../format";
import type { Dot } from "../network/drawing";
import { shortNameOf } from "../scene";
import type { Store } from "../store";
import { MAX_PIXELATED } from "./box";

// A node's room is the side of its share of the panel, in px.
const MIN_ROOM = { preview: 32, longText: 100 };
const SIDE = { least: 22, most: 64, perRoom: 0.5 };
const STAR = 7; // px
const MAX_WANTED = 400;

export interface Previewed {
  /** All dots. One that has a thumbnail is as large as that, for names, rings and the pointer. */
  dots: Dot[];
  /** The dots that are still to be painted. */
  painted: Dot[];
  thumbnails: SVGElement[];
  /** What to write in place of a node's name, if anything. It may be empty. */
  textOf?(entry: number): string | undefined;
}

/** `dots` has the most important last. `part` identifies this network to the cache. */
export function previewed(
  store: Store,
  part: object,
  cut: Cut,
  dots: Dot[],
  size: Size,
): Previewed {
  const [{ previews }, { scene, isMember }] = [store, cut];
  const plain = { dots, painted: dots, thumbnails: [] };
  if (!previews) return plain;
  const room = Math.sqrt((size.width * size.height) / dots.length);
  const candidates = room < MIN_ROOM.preview ? [] : dots.toReversed().slice(0, MAX_WANTED);
  previews.want(
    part,
    candidates.map(({ entry }) => scene.nodes[entry]),
  );
  if (!candidates.length) return plain;

  const side = Math.round(clamp(SIDE.perRoom * room, SIDE.least, SIDE.most));
  const placed = new Map<number, Dot>();
  const thumbnails: SVGElement[] = [];
  const selected = new Set(store.selectedEntries);
  candidates.sort((a, b) => Number(selected.has(b.entry)) - Number(selected.has(a.entry)));
  for (const dot of candidates) {
    const { entry, x, y, style } = dot;
    const { image, side: pixels = 0 } = previews.get(scene.nodes[entry]) ?? {};
    const overlaps = (other: Dot) =>
      Math.max(Math.abs(other.x - x), Math.abs(other.y - y)) < side + 3;
    if (!image || [...placed.values()].some(overlaps)) continue;
    placed.set(entry, { ...dot, style: { ...style, radius: 0.7 * side } });
    const box = { x: x - side / 2, y: y - side / 2, width: side, height: side };
    const kind = pixels <= MAX_PIXELATED ? "ppr-pixelated" : undefined;
    thumbnails.push(
      svg(
        "g",
        { class: "ppr-thumbnail", opacity: isMember[entry] ? 1 : 0.5 },
        svg("rect", { ...box, stroke: isMember[entry] ? style.fill : undefined }),
        svg("image", { ...box, href: image, class: kind }),
      ),
    );
  }
  // A seed keeps its star, at the thumbnail's corner.
  const painted = dots.flatMap((dot) => {
    if (!placed.has(dot.entry)) return [dot];
    const corner = { x: dot.x - side / 2, y: dot.y - side / 2 };
    return dot.style.isStar ? [{ ...dot, ...corner, style: { ...dot.style, radius: STAR } }] : [];
  });

  function textOf(entry: number): string | undefined {
    const text = previews?.get(scene.nodes[entry])?.text?.replace(/\s+/g, " ");
    const isNumbered = scene.captionsAreTexts || (!scene.literals && !scene.captions?.[entry]);
    // Among images, numbers are only clutter.
    const isProminent = selected.has(entry) || store.marks.get(scene.nodes[entry]) === "yes";
    if (!text) return isNumbered && placed.size && !isProminent ? "" : undefined;
    if (isNumbered) return shortened(text, room < MIN_ROOM.longText ? 20 : 40);
    if (room < MIN_ROOM.longText || text === shortNameOf(scene, entry)) return undefined;
    return shortened(`${shortNameOf(scene, entry)}: ${text}`, 40);
  }
  return { dots: dots.map((dot) => placed.get(dot.entry) ?? dot), painted, thumbnails, textOf };
}
