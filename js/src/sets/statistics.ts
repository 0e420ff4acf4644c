/** The hypergeometric test and the false discovery rate, which Python takes from SciPy. */

const SMALL = [0];
while (SMALL.length < 40) SMALL.push(SMALL[SMALL.length - 1] + Math.log(SMALL.length));

/** From a list for small n, and by Stirling's series for the rest. */
function logFactorial(n: number): number {
  if (n < SMALL.length) return SMALL[n];
  const series = 1 / (12 * n) - 1 / (360 * n ** 3) + 1 / (1260 * n ** 5);
  return n * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI * n) + series;
}

function logChoose(n: number, k: number): number {
  return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/** The chance of at least `count` marked ones among `drawn`, drawn without replacement. */
export function upperTail(count: number, population: number, marked: number, drawn: number) {
  const unmarked = population - marked;
  if (count <= Math.max(drawn - unmarked, 0)) return 1;
  // Sum the tail that lies away from the mean. In the other, the first term could underflow.
  const isBelowMean = count * population < marked * drawn;
  const [k, good, bad] = isBelowMean
    ? [drawn - count + 1, unmarked, marked]
    : [count, marked, unmarked];
  let [sum, term] = [0, 1];
  for (let at = k; term > 1e-17 * sum; at++) {
    sum += term;
    term *= ((good - at) * (drawn - at)) / ((at + 1) * (bad - drawn + at + 1));
  }
  const first = logChoose(good, k) + logChoose(bad, drawn - k) - logChoose(population, drawn);
  const tail = Math.exp(first + Math.log(sum));
  return isBelowMean ? 1 - tail : tail;
}

/** Benjamini and Hochberg's q for each p. The tests that are not listed had a p of 1. */
export function falseDiscoveryRates(ps: number[], nTests: number): number[] {
  const ranking = [...ps.keys()].sort((a, b) => ps[a] - ps[b]);
  const qs = ps.slice();
  for (let rank = ranking.length, least = 1; rank > 0; rank--) {
    least = Math.min(least, (ps[ranking[rank - 1]] * nTests) / rank);
    qs[ranking[rank - 1]] = least;
  }
  return qs;
}
