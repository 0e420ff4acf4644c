/** A set's over-represented attribute values. It must agree with pprwidget/api/makeup.py. */
import { general, percent } from "../format";
import type { AttributeCounts } from "../scene";
import { falseDiscoveryRates, upperTail } from "./statistics";

const [HEADLINE_Q, HEADLINE_SHARE] = [0.01, 0.3];

export interface MakeupRow {
  attribute: string;
  value: string;
  /** The members that have this value. */
  members: number[];
  /** How many nodes of the graph have it. */
  inGraph: number;
  lift: number;
  p: number;
  q: number;
}

/** The values that are more common in the set than in the graph, by rising p. */
export function makeupOf(counts: AttributeCounts[], members: ArrayLike<number>): MakeupRow[] {
  const entries = Array.from(members);
  const rows = counts.flatMap((counted) => rowsOf(counted, entries));
  const nTests = counts.reduce((sum, counted) => sum + counted.nTests, 0);
  const qs = falseDiscoveryRates(
    rows.map(({ p }) => p),
    nTests,
  );
  const evidence = ({ members, lift }: MakeupRow) => members.length * Math.log(lift);
  return rows
    .map((row, at) => ({ ...row, q: qs[at] }))
    .filter(({ lift }) => lift > 1)
    .sort((a, b) => a.p - b.p || evidence(b) - evidence(a));
}

function rowsOf(counted: AttributeCounts, entries: number[]): MakeupRow[] {
  const { attribute, population } = counted;
  const drawn = entries.filter((entry) =>
    "codes" in counted ? counted.codes[entry] >= 0 : !Number.isNaN(counted.numbers[entry]),
  );
  const row = (value: string, members: number[], inGraph: number, sides: number): MakeupRow => {
    const lift = members.length / drawn.length / (inGraph / population);
    const p = Math.min(sides * upperTail(members.length, population, inGraph, drawn.length), 1);
    return { attribute, value, members, inGraph, lift, p, q: p };
  };
  if ("codes" in counted) {
    const groups = new Map<number, number[]>();
    for (const entry of drawn) {
      const code = counted.codes[entry];
      if (!groups.get(code)?.push(entry)) groups.set(code, [entry]);
    }
    return [...groups].map(([code, all]) =>
      row(counted.values[code], all, counted.counts[code], 1),
    );
  }
  const { numbers, sides } = counted;
  const median = Number(counted.median.replace("inf", "Infinity"));
  const beyond = [1, -1].map((sign) => drawn.filter((e) => sign * (numbers[e] - median) > 0));
  const [above, below] = beyond.map(({ length }, side) => length && length / sides[side]);
  if (!above && !below) return [];
  const side = above >= below ? 0 : 1;
  const sorted = Float64Array.from(drawn, (entry) => numbers[entry]).sort();
  const own = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const [theirs, ours] = [median, own].map(general);
  const middle = sorted[0] === sorted[sorted.length - 1] ? "all" : "median";
  const value = `${side ? "below" : "above"} ${theirs} (${middle} ${ours})`;
  return [row(value, beyond[side], sides[side], 2)];
}

/** The first notable row, with its share of all members, also of those with a blank. */
export function headlineOf(rows: MakeupRow[], size: number): string {
  const row = rows.find(
    ({ q, members }) => q < HEADLINE_Q && members.length / size >= HEADLINE_SHARE,
  );
  return row ? headlineText({ ...row, share: row.members.length / size }) : "";
}

/** Such as "95% have department = 16". */
export function headlineText(row: { share: number; attribute: string; value: string }): string {
  const [share, { attribute }] = [percent(row.share), row];
  const value = /^(?:above|below) \S+ \(all (\S+)\)$/.exec(row.value)?.[1] ?? row.value;
  if (value.toLowerCase().startsWith(`${attribute.toLowerCase()} `))
    return `${share} are in ${value}`;
  return `${share} have ${attribute}${/^(above|below) /.test(value) ? " " : " = "}${value}`;
}
