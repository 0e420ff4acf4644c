/** The network at the size of a page, with its legend. */
import { clamp } from "../axes";
import { themeColours } from "../colours";
import type { Cut } from "../cut";
import { svg } from "../dom";
import type { Drawing, LegendItem } from "../export/drawing";
import { count, integer } from "../format";
import { sizeText } from "../levels/bands";
import { colourItems } from "../panels/legend";
import type { Store } from "../store";
import { PADDING } from "./camera";
import { type Dot, dotsOf, type Lines, type Picture, regionEdgesOf, tiesOf } from "./drawing";
import { namesOf } from "./names";
import { rings, vectorDot, vectorLines } from "./paint";

const ASPECT = 1.45;
const WIDTH = { least: 720, most: 1200, perNode: 100 }; // px; the last is for the root of their number
const MARGIN = { width: 64, height: 20 }; // px, for the names of the outermost nodes

/** What the panel shows, on a page that grows with the number of nodes. Only a map keeps its shape. */
function onPage(picture: Picture): Picture {
  const wanted = WIDTH.perNode * Math.sqrt(picture.layout.entries.length);
  const width = Math.round(clamp(wanted, WIDTH.least, WIDTH.most));
  const size = { width, height: Math.round(width / ASPECT) };
  const scaleOf = (side: keyof typeof size) =>
    (size[side] - 2 * MARGIN[side]) / (picture.size[side] - 2 * PADDING);
  const even = picture.layout.isMap ? Math.min(scaleOf("width"), scaleOf("height")) : null;
  const pixels = picture.pixels.map((pixel, at) => {
    const side = at % 2 ? "height" : "width";
    return size[side] / 2 + (pixel - picture.size[side] / 2) * (even ?? scaleOf(side));
  });
  return { ...picture, size, pixels };
}

export function printedNetwork(store: Store, shown: Picture | null): Drawing {
  const cut = store.highlighted;
  if (!shown || !cut) {
    const content = svg("svg", { width: WIDTH.least, height: 0 });
    return { content, legend: [{ text: "The network has not been laid out yet." }] };
  }
  const [picture, selected] = [onPage(shown), store.selectedEntries];
  const colouring = store.highlightColouring(cut.scene);
  const lines = [...regionEdgesOf(cut.scene, picture), ...tiesOf(cut, picture, false)];
  const dots = dotsOf(store, cut, picture);
  const { accent } = themeColours(picture.dark);
  const ringed = rings(dots, selected);
  const content = svg(
    "svg",
    { ...picture.size },
    ...lines.map(vectorLines),
    ...dots.map(vectorDot),
    svg("g", { fill: "none", stroke: accent, "stroke-width": 2 }, ...ringed),
    namesOf(cut, selected, dots, picture, "print"),
  );
  const drawn = new Set(dots.map(({ entry }) => colouring.shades[entry]));
  const groups = store.bands
    .map((band, at) => ({
      name: `${sizeText(band)}: ${at ? "+ " : ""}${band.joiners.text}`,
      colour: colouring.palette[at + 1],
    }))
    .filter((_, at) => drawn.has(at + 1));
  const key = colouring.legend ?? { title: groups.length ? "Levels" : "", groups };
  const legend = [...colourItems(key), ...markItems(cut, picture, dots, lines)];
  if (ringed.length) legend.push({ mark: "ring", colours: [accent], text: "selected" });
  return { content, legend };
}

/** An item for each kind of mark that is drawn, and what has been left out. */
function markItems(cut: Cut, { layout, dark }: Picture, dots: Dot[], lines: Lines[]): LegendItem[] {
  const { ink, muted, faint, accent } = themeColours(dark);
  const nMembers = dots.filter(({ entry }) => cut.isMember[entry]).length;
  const nOthers = dots.filter(({ entry, style }) => !cut.isMember[entry] && !style.isStar).length;
  const items: LegendItem[] = [];
  const add = (isDrawn: unknown, mark: LegendItem["mark"], colour: string, text: string) =>
    isDrawn && items.push({ mark, colours: [colour], text });
  const hasLines = (colour: string) => lines.some((of) => of.colour === colour && of.ends.length);
  const hasStar = dots.some(({ style }) => style.isStar);
  add(hasStar, "star", ink, "seed");
  if (layout.isMember) {
    add(nMembers, "dot", muted, "member, larger with more ties inside");
    add(nOthers, "ring", muted, `closest outside neighbours (${nOthers})`);
  } else {
    add(nMembers, "ring", ink, "member");
    add(nOthers, "dot", faint, "other node");
  }
  add(hasLines(muted), "thin", muted, "tie inside the set");
  add(hasLines(faint), "thin", faint, "tie");
  add(hasLines(accent), "thin", accent, "tie that leaves the set");
  if (lines.some(({ isSample }) => isSample))
    items.push({ text: "A sample of the ties is drawn." });
  if (nMembers < cut.size) {
    items.push({ text: `${integer(nMembers)} of ${count(cut.size, "member")} shown.` });
  }
  return items;
}
