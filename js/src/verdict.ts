/** Whether a set stands out from chance. It must agree with pprwidget/community/verdict.py. */
import { boundaryOf, computeSweep, type NodeSet } from "./cut";
import { percent } from "./format";
import { weakMemo } from "./memo";
import type { Judgement, ListTest } from "./protocol";
import type { Scene } from "./scene";

export const VERDICTS = {
  clear: "A clear community",
  weak: "A weak community",
  none: "No community",
};
const MAX_SHARE = 0.8;
const DENSE = 0.5;
const SPARSE = 1.5;
const WEAK = [0.55, 0.15];
const CLEAR = [0.75, 1 / 3];
const SHARP_RISE = 0.5;
const MOST_TAKEN = 1 / 3;
const SMOOTH = "But most patches of a neighbour graph do that, and this one has no sharp edge.";

export function verdictOn(set: NodeSet, listTest?: ListTest | null): Judgement {
  const { verdict, reason } = byTies(set);
  const isSmooth = set.scene.isOfNeighbours && verdict !== "none" && !hasEdge(set);
  const isDoubted = isSmooth || listTest?.beatsChance === false;
  return {
    verdict: isDoubted && verdict === "clear" ? "weak" : verdict,
    reason: [listTest?.sentence, reason, isSmooth && SMOOTH].filter(Boolean).join(" "),
  };
}

const lastSweepOf = weakMemo((scene: Scene) => computeSweep(scene, scene.last));

/** Whether the normalised cut climbs again beyond the set, as in pprwidget/community/edge.py. */
export function hasEdge(set: NodeSet): boolean {
  const { scene, size, cut, volume, totalVolume, inside, isMember } = set;
  if (cut === 0) return set.conductance === 0;
  const [{ degrees, nodes }, limit] = [scene, volume + MOST_TAKEN * (totalVolume - volume)];
  let sweep = lastSweepOf(scene);
  let end = scene.last.order.length;
  if (end < 2 * size && Array.from(degrees.subarray(0, end)).reduce((a, b) => a + b) < limit) {
    // The sweep is too short, so the neighbours follow, by the share of their ties that lead in.
    const around = boundaryOf(set).entries;
    around.sort((a, b) => inside[b] / degrees[b] - inside[a] / degrees[a] || nodes[a] - nodes[b]);
    const rest = [...degrees.keys()].filter((entry) => !isMember[entry] && !inside[entry]);
    const order = Uint32Array.from([...set.members, ...around, ...rest]);
    [sweep, end] = [computeSweep(scene, { ...scene.last, order }), size + around.length];
  }
  const sharp = (Math.exp(SHARP_RISE) * cut) / (volume * (totalVolume - volume));
  for (let at = 0, held = 0; at < Math.min(end, 2 * size); at++) {
    held += degrees[sweep.frame.order[at]];
    const leaving = sweep.conductances[at] * Math.min(held, scene.totalVolume - held);
    if (at >= size && held <= limit && leaving > sharp * held * (totalVolume - held)) return true;
  }
  return false;
}

function byTies(set: NodeSet): Judgement {
  const { scene, size, cut, volume, totalVolume } = set;
  if (!size || !volume) return { verdict: "none", reason: "The set has no ties." };
  const treeWeight = treeWeightOf(set);
  const density = (volume - cut) / Math.max(treeWeight * (size - 1), 1e-300);
  const share = volume / (cut === 0 ? scene.graphVolume : totalVolume);
  if (share > 1 - 1e-9 || (share > MAX_SHARE && density < DENSE)) {
    const isWhole = cut === 0 || totalVolume > scene.graphVolume * (1 - 1e-9);
    const scope = isWhole ? "the graph" : "its component";
    return { verdict: "none", reason: `The set holds ${percent(share)} of all ties in ${scope}.` };
  }
  const sparseness = scene.meanDegree / (volume / size);
  const treeShare = Math.min((2 * treeWeight * (1 - 1 / size)) / volume, 1);
  const tree = treeShare * Math.min(1, SPARSE / sparseness);
  const expected = tree + share * (1 - tree);
  const level = ([multiple, least]: number[]) => {
    const byChance = multiple * Math.sqrt(tree / Math.max(1 - tree, 1e-12));
    return expected + (1 - expected) * Math.max(byChance, least);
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
  const verdict = inside > level(CLEAR) ? "clear" : "weak";
  const margin = verdict === "clear" ? "well" : "somewhat";
  if (percent(inside) === percent(chance)) {
    return { verdict, reason: `${stays}, only just above what chance could give.` };
  }
  const reason = `${stays}, ${margin} above the ${percent(chance)} that chance could give.`;
  return { verdict, reason };
}

/** The sum, over the members, of the mean weight of their edges within the set. */
function treeWeightOf({ scene, members, isMember, inside }: NodeSet): number {
  const { earlier, later, weights } = scene;
  let treeWeight = 0;
  if (!weights) {
    // Every mean is 1, which saves the slider a pass over the edges.
    for (let at = 0; at < members.length; at++) if (inside[members[at]]) treeWeight++;
    return treeWeight;
  }
  const counts = new Uint32Array(isMember.length);
  for (let edge = 0; edge < earlier.length; edge++) {
    const a = earlier[edge];
    const b = later[edge];
    if (!(isMember[a] & isMember[b])) continue;
    counts[a]++;
    counts[b]++;
  }
  for (let at = 0; at < members.length; at++) {
    treeWeight += inside[members[at]] / Math.max(counts[members[at]], 1);
  }
  return treeWeight;
}
