/** Sparsifying a dense graph for layout, so that its groups separate. */
const DENSE = 12; // edges at a node, on average
const MIN_NODES = 60;

/**
 * A node of degree d keeps √d edges: those whose ends have the highest Jaccard similarity of
 * neighbours (Satuluri, Parthasarathy and Ruan, 2011).
 */
export function sparsify(nNodes: number, ends: Uint32Array): Uint32Array {
  if (nNodes < MIN_NODES || ends.length < DENSE * nNodes) return ends;
  // By node, the indices in `ends` of its neighbours. Index i belongs to edge i >> 1.
  const rows = Array.from({ length: nNodes }, (): number[] => []);
  ends.forEach((node, at) => {
    rows[node].push(at ^ 1);
  });
  const similarity = new Float32Array(ends.length / 2);
  const seenBy = new Int32Array(nNodes).fill(-1);
  rows.forEach((row, node) => {
    for (const at of row) seenBy[ends[at]] = node;
    for (const at of row) {
      if (at & 1) continue;
      const other = rows[ends[at]];
      let shared = 0;
      for (const next of other) if (seenBy[ends[next]] === node) shared++;
      similarity[at >> 1] = shared / (row.length + other.length - shared);
    }
  });
  const isKept = new Uint8Array(similarity.length);
  for (const row of rows) {
    row.sort((a, b) => similarity[b >> 1] - similarity[a >> 1]);
    for (const at of row.slice(0, Math.ceil(Math.sqrt(row.length)))) isKept[at >> 1] = 1;
  }
  return ends.filter((_, at) => isKept[at >> 1]);
}
