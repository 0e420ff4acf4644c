/** Naming as many nodes as fit: the seeds, the selection, and then the best connected. */
import { themeColours } from "../colours";
import type { NodeSet } from "../cut";
import { FONT, svg, textWidth } from "../dom";
import { shortened } from "../format";
import type { Point } from "../pointer";
import { shortNameOf } from "../scene";
import type { Dot, Picture } from "./drawing";

const [SIZE, LINE] = [11, 13]; // px
const CELL = 2; // px: the cell size of the grid that records what is covered
const [DOT, NAME] = [1, 2];
const AREA_PER_NAME = 9000; // px²: among many dots, one name in this area may cover some
const MANY = 60; // dots
const FEW = 150; // with fewer visible dots than this, the Region view names non-members too
const MAX_TRIED = { moving: 25, still: 300, print: 3000 };
// In print, a name with no room beside its node may lie this far off, with a line to it.
const LEADERS = { member: [9, 18], seed: [9, 18, 30, 45, 65, 90, 130, 180, 240] }; // px
const DIRECTIONS = 16;

/** The top left corner of a name, and the point at which a line from its node ends, if it has one. */
interface Place {
  left: number;
  top: number;
  leader?: Point;
}

/** Above, below, right and left. */
function placesBeside({ x, y, style }: Dot, width: number, room: number): Place[] {
  const gap = style.radius + 1;
  const centred = Math.min(Math.max(x - width / 2, 0), room - width);
  return [
    { left: centred, top: y - gap - LINE },
    { left: centred, top: y + gap },
    { left: x + gap + 1, top: y - LINE / 2 },
    { left: x - gap - 1 - width, top: y - LINE / 2 },
  ];
}

/** All around a node, at each of the distances from its rim, starting at the angle `first`. */
function placesAround(
  { x, y, style }: Dot,
  width: number,
  distances: number[],
  first: number,
): Place[] {
  return distances.flatMap((distance) =>
    Array.from({ length: DIRECTIONS }, (_, turn) => {
      const angle = first + (2 * Math.PI * turn) / DIRECTIONS;
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
      const end = { x: x + (style.radius + distance) * dx, y: y + (style.radius + distance) * dy };
      const longer = Math.max(Math.abs(dx), Math.abs(dy));
      return {
        left: end.x + (width / 2) * (dx / longer - 1),
        top: end.y + (LINE / 2) * (dy / longer - 1),
        leader: distance > 4 ? end : undefined,
      };
    }),
  );
}

/** The points of a line from a node's rim to `end`, a cell apart. */
function pointsAlong({ x, y, style }: Dot, end: Point): Point[] {
  const length = Math.hypot(end.x - x, end.y - y);
  return Array.from({ length: Math.ceil((length - style.radius) / CELL) }, (_, at) => {
    const share = (style.radius + at * CELL) / length;
    return { x: x + share * (end.x - x), y: y + share * (end.y - y) };
  });
}

/** On screen, a few names may cover nodes in a crowd. In print none does. */
export function namesOf(
  set: NodeSet,
  selected: number[],
  dots: Dot[],
  picture: Picture,
  use: keyof typeof MAX_TRIED,
  textOf?: (entry: number) => string | undefined,
): SVGElement {
  const isPrint = use === "print";
  const { scene, isMember, inside } = set;
  const { size, layout, dark } = picture;
  const [columns, rows] = [size.width, size.height].map((side) => Math.ceil(side / CELL));
  const taken = new Uint8Array(columns * rows);
  /** Marks a box's cells. Returns how many held a dot, or Infinity if any held a name. */
  function markBox(left: number, top: number, width: number, height: number, mark = 0) {
    let [hidden, clashes] = [0, false];
    const first = Math.max(Math.floor(left / CELL), 0);
    const end = Math.min((left + width) / CELL, columns);
    for (
      let row = Math.max(Math.floor(top / CELL), 0);
      row < Math.min((top + height) / CELL, rows);
      row++
    ) {
      for (let cell = row * columns + first; cell < row * columns + end; cell++) {
        if (taken[cell] === DOT) hidden++;
        clashes ||= taken[cell] === NAME;
        taken[cell] = Math.max(taken[cell], mark);
      }
    }
    return clashes ? Infinity : hidden;
  }

  // In the Region view, names may cover nodes that are not in the set.
  const prominent = dots.filter(({ entry }) => isPrint || layout.isMember || isMember[entry]);
  for (const { x, y, style } of prominent) {
    const half = (isPrint ? 1 : 0.6) * style.radius;
    markBox(x - half, y - half, 2 * half, 2 * half, style.isStar && !isPrint ? NAME : DOT);
  }
  const chosen = new Set(selected.slice(-12));
  const precedence = ({ entry, style }: Dot) =>
    style.isStar ? 3 : chosen.has(entry) ? 2 : isMember[entry];
  const byPrecedence = dots.toSorted(
    (a, b) => precedence(b) - precedence(a) || inside[b.entry] - inside[a.entry],
  );
  const most = MAX_TRIED[use];
  const tried = [
    ...byPrecedence.filter(precedence).slice(0, most),
    ...byPrecedence
      .filter((dot) => !precedence(dot))
      .slice(0, layout.isMember || dots.length < FEW ? most / 5 : 0),
  ];

  const { ink, muted, accent, paper } = themeColours(dark);
  const group = svg("g", {
    "font-family": FONT,
    "font-size": SIZE,
    stroke: paper,
    "stroke-width": 3,
    "stroke-linejoin": "round",
    "paint-order": "stroke",
  });
  const leaders = svg("g", { stroke: ink, "stroke-width": 0.6 });
  const isInside = ({ left, top }: Place, width: number) =>
    left >= 0 && top >= 0 && left + width <= size.width && top + LINE <= size.height;

  /** The place beside a node that hides least, if it may hide that much. */
  function placeOnScreen(dot: Dot, width: number): Place | undefined {
    const mayHide =
      precedence(dot) > 1 ||
      (isMember[dot.entry] &&
        prominent.length > MANY &&
        group.childElementCount * AREA_PER_NAME < size.width * size.height);
    let [best, least]: [Place | undefined, number] = [undefined, mayHide ? Infinity : 1];
    for (const place of placesBeside(dot, width, size.width)) {
      if (!isInside(place, width)) continue;
      const hidden = markBox(place.left, place.top + 1, width, LINE - 2);
      if (hidden < least) [best, least] = [place, hidden];
    }
    return best;
  }

  /** The nearest free place. Only a seed's line may cross other nodes, and none crosses a name. */
  function placeInPrint(dot: Dot, width: number): Place | undefined {
    const isSeed = precedence(dot) > 1;
    const crosses = ({ x, y }: Point, at: number) =>
      markBox(x, y, 0.01, 0.01) > (isSeed || at < 3 ? 1 : 0);
    // A neighbour's ties all run inwards, so its name goes on the outer side.
    const first = !isMember[dot.entry] && dot.x < size.width / 2 ? Math.PI : 0;
    return placesAround(dot, width, [3, ...LEADERS[isSeed ? "seed" : "member"]], first).find(
      (place) =>
        isInside(place, width) &&
        !markBox(place.left, place.top, width, LINE) &&
        !(place.leader && pointsAlong(dot, place.leader).some(crosses)),
    );
  }

  for (const dot of tried) {
    const { entry, x, y } = dot;
    const text = textOf?.(entry) ?? shortened(shortNameOf(scene, entry), isPrint ? 40 : 20);
    if (!text) continue;
    const weight = precedence(dot) > 1 ? 600 : 400;
    const width = textWidth(text, SIZE, weight) + 2;
    const best = (isPrint ? placeInPrint : placeOnScreen)(dot, width);
    if (!best) continue;
    markBox(best.left - 1, best.top, width + 2, LINE, NAME);
    if (!isPrint) markBox(x - 2, y - 2, 4, 4, NAME);
    if (best.leader) {
      const points = pointsAlong(dot, best.leader);
      for (const point of points) markBox(point.x, point.y, 0.01, 0.01, DOT);
      const ends = [points[0], best.leader].map((end) => `${end.x.toFixed(1)},${end.y.toFixed(1)}`);
      leaders.append(svg("path", { d: `M${ends.join("L")}` }));
    }
    const fill = chosen.has(entry) ? accent : isMember[entry] ? ink : muted;
    const place = { x: (best.left + 1).toFixed(1), y: (best.top + LINE - 3).toFixed(1) };
    group.append(svg("text", { ...place, fill, "font-weight": weight }, text));
  }
  if (isPrint) group.prepend(leaders);
  return group;
}
