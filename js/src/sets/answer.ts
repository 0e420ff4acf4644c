/** The answer: the set that `find_community` gives, as pprwidget/widget/answer.py sends it. */
import { integer, shortened } from "../format";
import { type Frame, type Scene, shortNameOf } from "../scene";

const MAX_NAMED = 40;

/** Nodes are the graph's node numbers. */
interface Members {
  nodes: number[];
  seeds: number[];
  /** Sentences that name a limit which decided the answer. */
  caveats: string[];
}

export interface Answer<Solution = Frame> extends Members {
  pathKey: string;
  eps: number;
  /** The size of the sweep cut that was refined. */
  prefix: number;
  /** The solution at `eps`, if the scene has no frame there. */
  frame: Solution | null;
  excluded: number[];
  /** Whether there are excluded nodes or a size hint. */
  hasEvidence: boolean;
  /** Whether it was opened from the overview of a longer list of seeds. */
  isFromList: boolean;
  /** The best connected members, if they title the set because the survey picked its seed. */
  leaders: Named | null;
  /** Null if `find_community` cannot repeat the path. */
  code: string | null;
}

/** The set after a mark, shown on the previous scene until the new one has arrived. */
export interface EarlyAnswer extends Members {
  moves: Moves | null;
}

/** The rows of `rank_candidates`. */
export interface Candidates {
  pathKey: string;
  nodes: number[];
  scores: number[];
  seedTies: number[];
}

export interface Named {
  count: number;
  /** The first few. */
  names: string[];
}

export interface Moves {
  joined: Named;
  left: Named;
}

export function named(scene: Scene, entries: number[]): Named {
  const names = entries.slice(0, MAX_NAMED).map((entry) => shortNameOf(scene, entry));
  return { count: entries.length, names };
}

/** Such as "A, B and 3 more". */
export function listed({ count, names }: Named, most: number): string {
  const first = names.slice(0, count === most + 1 ? count : most).map((n) => shortened(n, 18));
  const separator = first.some((name) => name.includes(",")) ? "; " : ", ";
  const last = count > first.length ? `${integer(count - first.length)} more` : first.pop();
  return first.length ? `${first.join(separator)} and ${last}` : (last ?? "");
}

/** Such as "A and B joined; C left". Empty if nobody moved. */
export function describeMoves({ joined, left }: Moves, most: number): string {
  const clause = (named: Named, verb: string) =>
    named.count ? [`${listed(named, most)} ${verb}`] : [];
  return [...clause(joined, "joined"), ...clause(left, "left")].join("; ");
}
