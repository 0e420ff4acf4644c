/** Naming as many nodes as fit: the seeds, the selection, and then the best connected. */
import { themeColours } from "../colours";
import type { NodeSet } from "../cut";
import { FONT, svg, textWidth } from "../dom";
import { shortened } from "../format";
import { shortNameOf } from "../scene";
import type { Dot, Picture } from "./drawing";

const [SIZE, LINE] = [11, 13]; // px
const CELL = 2; // px: the cell size of the grid that records what is covered
const [DOT, NAME] = [1, 2];
const AREA_PER_NAME = 9000; // px²: among many dots, one name in this area may cover some
const MANY = 60; // dots
const FEW = 150; // with fewer visible dots than this, the Region view names non-members too
const MAX_TRIED = { moving: 25, still: 300 };

export function namesOf(
  set: NodeSet,
  selected: number[],
  dots: Dot[],
  picture: Picture,
  isMoving: boolean,
): SVGElement {
  const { scene, isMember, inside } = set;
  const { size, layout, dark } = picture;
  const [columns, rows] = [size.width, size.height].map((side) => Math.ceil(side / CELL));
  const taken = new Uint8Array(columns * rows);
  /** Marks a box's cells. Returns how many held a dot, or Infinity if any held a name. */
  function markBox(left: number, top: number, width: number, height: number, mark = 0) {
    let [hidden, clashes] = [0, false];
    const [first, end] = [
      Math.max(Math.floor(left / CELL), 0),
      Math.min((left + width) / CELL, columns),
    ];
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
  const prominent = dots.filter(({ entry }) => layout.isMember || isMember[entry]);
  for (const { x, y, style } of prominent) {
    const half = 0.6 * style.radius;
    markBox(x - half, y - half, 2 * half, 2 * half, style.isStar ? NAME : DOT);
  }
  const chosen = new Set(selected.slice(-12));
  const precedence = ({ entry, style }: Dot) =>
    style.isStar ? 3 : chosen.has(entry) ? 2 : isMember[entry];
  const byPrecedence = dots.toSorted(
    (a, b) => precedence(b) - precedence(a) || inside[b.entry] - inside[a.entry],
  );
  const most = MAX_TRIED[isMoving ? "moving" : "still"];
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
  for (const dot of tried) {
    const { entry, x, y, style } = dot;
    const text = shortened(shortNameOf(scene, entry), 20);
    const weight = precedence(dot) > 1 ? 600 : 400;
    const [width, gap] = [textWidth(text, SIZE, weight) + 2, style.radius + 1];
    const centred = Math.min(Math.max(x - width / 2, 0), size.width - width);
    const places = [
      [centred, y - gap - LINE],
      [centred, y + gap],
      [x + gap + 1, y - LINE / 2],
      [x - gap - 1 - width, y - LINE / 2],
    ]
      .filter(
        ([left, top]) =>
          left >= 0 && top >= 0 && left + width <= size.width && top + LINE <= size.height,
      )
      .map(([left, top]) => ({ left, top, hidden: markBox(left, top + 1, width, LINE - 2) }));
    const best = places.reduce((a, b) => (b.hidden < a.hidden ? b : a), {
      left: 0,
      top: 0,
      hidden: Infinity,
    });
    const mayHide =
      weight > 400 ||
      (isMember[entry] &&
        prominent.length > MANY &&
        group.childElementCount * AREA_PER_NAME < size.width * size.height);
    if (best.hidden > (mayHide ? width * LINE : 0)) continue;
    markBox(best.left - 1, best.top, width + 2, LINE, NAME);
    markBox(x - 2, y - 2, 4, 4, NAME);
    const fill = chosen.has(entry) ? accent : isMember[entry] ? ink : muted;
    const place = { x: (best.left + 1).toFixed(1), y: (best.top + LINE - 3).toFixed(1) };
    group.append(svg("text", { ...place, fill, "font-weight": weight }, text));
  }
  return group;
}
