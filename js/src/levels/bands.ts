/** The levels as the page shows them: each with its colour, and the nodes that join at it. */
import { type Colouring, greyOf } from "../colours";
import { codeFor } from "../export/code";
import { count, integer } from "../format";
import type { Level } from "../protocol";
import { entriesOf, type Scene } from "../scene";
import type { Corrected, Mark } from "../state";

// Any two differ under the usual colour blindnesses, and neighbours most. The first row is that
// of pprwidget/api/plot/path.py.
export const LEVEL_COLOURS = {
  light: ["#332288", "#d55e00", "#56b4e9", "#882255", "#e69f00", "#009e73"],
  dark: ["#9a7dff", "#e8681a", "#9be3ff", "#d4418e", "#f7e04f", "#46dca4"],
};

export interface Band extends Level {
  /** The entries that the level before it lacks. */
  entries: number[];
  size: number;
}

/** `marked` is the answer if it has had marks without Python. They then move their nodes here too. */
export function computeBands(
  scene: Scene,
  levels: Level[],
  marked: Corrected | null,
  marks: Map<number, Mark> | null,
): Band[] {
  const seen = new Set<number>();
  const yeses = [...(marked?.before?.keys() ?? [])].filter((node) => marks?.get(node) === "yes");
  return levels.map((level) => {
    let { members } = level;
    if (marked) {
      const nodes = [...new Set([...members.nodes, ...yeses])].filter(
        (n) => marks?.get(n) !== "no",
      );
      const [key, code] = [`${members.key} ${marked.key}`, codeFor(scene, nodes)];
      members = level.isAnswer ? marked : { ...members, nodes, key, code, judgement: null };
    }
    const joiners = members.nodes.filter((node) => !seen.has(node) && seen.add(node));
    return { ...level, members, entries: entriesOf(scene, joiners), size: members.nodes.length };
  });
}

/** A level that is no community stays grey, like the nodes beyond all levels. */
export function levelColouring(
  scene: Scene,
  bands: Band[],
  dark: boolean,
  isStrong = false,
): Colouring {
  const shades = new Uint8Array(scene.nodes.length);
  const grey = isStrong ? (dark ? "#c3c8cf" : "#59616b") : greyOf(dark);
  const colours = bands.map(({ verdict, entries }, at) => {
    for (const entry of verdict === "none" ? [] : entries) shades[entry] = at + 1;
    return verdict === "none" ? grey : LEVEL_COLOURS[dark ? "dark" : "light"][at];
  });
  return { palette: [grey, ...colours], shades, isAttribute: true, legend: null };
}

/** The index of the band whose size differs from this one by the least factor. */
export function nearestBand(bands: Band[], size: number): number {
  const gaps = bands.map((band) => Math.abs(Math.log(band.size / size)));
  return gaps.indexOf(Math.min(...gaps));
}

export function sizeText({ isAnswer, size }: Band): string {
  return `${isAnswer ? "★ " : ""}${integer(size)}`;
}

export function verdictText({ verdict, hasEdge }: Band): string {
  return verdict === "none" ? "no community" : `${verdict}${hasEdge ? "" : ", no sharp edge"}`;
}

/** Such as "36 nodes, clear. Joined: …" */
export function bandText(band: Band, at: number): string {
  const size = `${band.isAnswer ? "★ " : ""}${count(band.size, "node")}`;
  return `${size}, ${verdictText(band)}. ${at ? "Joined: " : ""}${band.joiners.sentence}`;
}
