/** Whether a set stands out from chance. It must agree with pprwidget/community/verdict.py. */
import type { NodeSet } from "./cut";
import { percent } from "./format";

type Verdict = "clear" | "weak" | "none";

export interface Judgement {
  verdict: Verdict;
  reason: string;
}

/** The edges among at least the members, and the size of the graph around them. */
interface Ties {
  degrees: ArrayLike<number>;
  earlier: ArrayLike<number>;
  later: ArrayLike<number>;
  weights: ArrayLike<number> | null;
  /** By entry: the weight of its edges into the set. */
  inside: ArrayLike<number>;
  totalVolume: number;
  graphVolume: number;
  meanDegree: number;
}

const MOST = 0.8;
const TIGHT = 0.5;
const SPARSE = 1.5;
const WEAK = [0.55, 0.15];
const CLEAR = [0.75, 1 / 3];

export function verdictOn({
  scene,
  members,
  size,
  inside,
  cut,
  volume,
  totalVolume,
}: NodeSet): Judgement {
  if (size) return judge({ ...scene, inside, totalVolume }, members, cut, volume);
  return { verdict: "none", reason: "No set fits within the volume limit at this eps." };
}

function judge(ties: Ties, members: ArrayLike<number>, cut: number, volume: number): Judgement {
  const size = members.length;
  if (!size || !volume) return { verdict: "none", reason: "The set has no ties." };
  const backbone = backboneOf(ties, members);
  const density = (volume - cut) / Math.max(backbone * (size - 1), 1e-300);
  const share = volume / (cut === 0 ? ties.graphVolume : ties.totalVolume);
  if (share > 1 - 1e-9 || (share > MOST && density < TIGHT)) {
    const isWhole = cut === 0 || ties.totalVolume > ties.graphVolume * (1 - 1e-9);
    const scope = isWhole ? "the graph" : "its component";
    return { verdict: "none", reason: `The set holds ${percent(share)} of all ties in ${scope}.` };
  }
  const sparseness = ties.meanDegree / (volume / size);
  const treeShare = Math.min((2 * backbone * (1 - 1 / size)) / volume, 1);
  const tree = treeShare * Math.min(1, SPARSE / sparseness);
  const expected = tree + share * (1 - tree);
  const level = ([multiple, least]: number[]) => {
    const luck = multiple * Math.sqrt(tree / Math.max(1 - tree, 1e-12));
    return expected + (1 - expected) * Math.max(luck, least);
  };

  const [inside, chance] = [1 - cut / volume, level(WEAK)];
  const stays = `${percent(inside)} of the members' ties stay inside`;
  if (chance >= 1) {
    const reason = `${stays}, but so few members or links could do that by chance.`;
    return { verdict: "none", reason };
  }
  if (inside <= chance) {
    return { verdict: "none", reason: `${stays}, and chance alone could give ${percent(chance)}.` };
  }
  const isClear = inside > level(CLEAR);
  const [verdict, margin] = isClear
    ? (["clear", "well"] as const)
    : (["weak", "somewhat"] as const);
  if (percent(inside) === percent(chance)) {
    return { verdict, reason: `${stays}, only just above what chance could give.` };
  }
  const reason = `${stays}, ${margin} above the ${percent(chance)} that chance could give.`;
  return { verdict, reason };
}

/** The sum, over the members, of the mean weight of their edges within the set. */
function backboneOf(ties: Ties, members: ArrayLike<number>): number {
  const { earlier, later, weights, inside } = ties;
  let backbone = 0;
  if (!weights) {
    // Every mean is 1, which saves the slider a pass over the edges.
    for (let at = 0; at < members.length; at++) if (inside[members[at]]) backbone++;
    return backbone;
  }
  const counts = new Uint32Array(ties.degrees.length);
  const isMember = new Uint8Array(ties.degrees.length);
  for (let at = 0; at < members.length; at++) isMember[members[at]] = 1;
  for (let edge = 0; edge < earlier.length; edge++) {
    const a = earlier[edge];
    const b = later[edge];
    if (!(isMember[a] & isMember[b])) continue;
    counts[a]++;
    counts[b]++;
  }
  for (let at = 0; at < members.length; at++) {
    backbone += inside[members[at]] / Math.max(counts[members[at]], 1);
  }
  return backbone;
}
