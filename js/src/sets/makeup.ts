/** What a set is made of, against the whole graph: the twin of pprwidget/results/makeup.py. */
import { percent } from "../format";
import { type Numbers, type Packed, unpack } from "../wire";
import { falseDiscoveryRates, upperTail } from "./statistics";

const [TELLING_Q, TELLING_SHARE] = [0.01, 0.3];

/** One attribute, by entry and in the whole graph, as pprwidget/widget/census.py sends it. */
export type Census<Array = Numbers> = { attribute: string; population: number; nTests: number } & (
  | { codes: Array; values: string[]; counts: number[] }
  | { numbers: Array; median: string; sides: [above: number, below: number] }
);

export interface Trait {
  attribute: string;
  value: string;
  /** The members that it counts. */
  holders: number[];
  share: number;
  graphShare: number;
  lift: number;
  p: number;
  q: number;
}

export function unpackCensus(census: Census<Packed>): Census {
  return "codes" in census
    ? { ...census, codes: unpack(census.codes) }
    : { ...census, numbers: unpack(census.numbers) };
}

/** The most telling first. */
export function makeupOf(censuses: Census[], members: ArrayLike<number>): Trait[] {
  const entries = Array.from(members);
  const traits = censuses.flatMap((census) => traitsOf(census, entries));
  const nTests = censuses.reduce((sum, census) => sum + census.nTests, 0);
  const qs = falseDiscoveryRates(
    traits.map(({ p }) => p),
    nTests,
  );
  const evidence = ({ holders, lift }: Trait) => holders.length * Math.log(lift);
  return traits
    .map((trait, at) => ({ ...trait, q: qs[at] }))
    .filter(({ lift }) => lift > 1)
    .sort((a, b) => a.p - b.p || evidence(b) - evidence(a));
}

function traitsOf(census: Census, members: number[]): Trait[] {
  const { attribute, population } = census;
  const drawn = members.filter((entry) =>
    "codes" in census ? census.codes[entry] >= 0 : !Number.isNaN(census.numbers[entry]),
  );
  const trait = (value: string, holders: number[], inGraph: number, sides: number): Trait => {
    const [share, graphShare] = [holders.length / drawn.length, inGraph / population];
    const p = Math.min(sides * upperTail(holders.length, population, inGraph, drawn.length), 1);
    return { attribute, value, holders, share, graphShare, lift: share / graphShare, p, q: p };
  };
  if ("codes" in census) {
    const groups = new Map<number, number[]>();
    for (const entry of drawn) {
      const code = census.codes[entry];
      if (!groups.get(code)?.push(entry)) groups.set(code, [entry]);
    }
    return [...groups].map(([code, all]) =>
      trait(census.values[code], all, census.counts[code], 1),
    );
  }
  const { numbers, sides } = census;
  const median = Number(census.median.replace("inf", "Infinity"));
  const beyond = [1, -1].map((sign) => drawn.filter((e) => sign * (numbers[e] - median) > 0));
  const [above, below] = beyond.map(({ length }, side) => length && length / sides[side]);
  if (!above && !below) return [];
  const side = above >= below ? 0 : 1;
  const sorted = Float64Array.from(drawn, (entry) => numbers[entry]).sort();
  const own = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const [theirs, ours] = [median, own].map((number) => Number(number.toPrecision(6)));
  const value = `${side ? "below" : "above"} ${theirs} (median ${ours})`;
  return [trait(value, beyond[side], sides[side], 2)];
}

export function mostTelling(traits: Trait[]): Trait | undefined {
  return traits.find(({ q, share }) => q < TELLING_Q && share >= TELLING_SHARE);
}

/** Such as "95% department 16". */
export function spelled({ share, attribute, value }: Trait): string {
  return `${percent(share)} ${attribute} ${value}`;
}
