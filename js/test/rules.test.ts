/** The rules that exist in both languages, against what Python gives. */
import { describe, expect, test } from "vitest";
import { showCut } from "../src/actions";
import { boundaryOf } from "../src/cut";
import { csvOf, memberRows } from "../src/export/csv";
import { headlineOf } from "../src/sets/makeup";
import { giveMark } from "../src/sets/marks";
import { hasEdge, VERDICTS, verdictOn } from "../src/verdict";
import { cases, open } from "./pages";

/** Numbers agree to this share of their size. Anything else is equal. */
function expectAlike(found: unknown[], expected: unknown[], tolerance = 1e-9) {
  const near = (value: unknown, at: number) => {
    const [a, b] = [Number(value), Number(expected[at])];
    return value !== "" && Math.abs(a - b) <= tolerance * Math.abs(b) ? expected[at] : value;
  };
  expect(found.map(near)).toEqual(expected);
}

describe.each(cases)("$name", ({ page, sets }) => {
  const shown = sets.flatMap(({ size, cut, edit, edited }) => [
    { size, edit: null, expected: cut },
    { size, edit, expected: edited },
  ]);

  function each(
    check: (opened: ReturnType<typeof open>, expected: (typeof sets)[0]["cut"]) => void,
  ) {
    const opened = open(page);
    const { store, cut, nodesOf } = opened;
    const unmarked = store.state;
    for (const { size, edit, expected } of shown) {
      store.setLocal(unmarked);
      showCut(store, cut().scene.last, size);
      giveMark(store, nodesOf(edit?.add ?? []), "yes");
      giveMark(store, nodesOf(edit?.remove ?? []), "no");
      check(opened, expected);
    }
  }

  test("the members, also after an edit", () =>
    each(({ members }, { labels }) => expect(members().toSorted()).toEqual(labels.toSorted())));

  test("the cut, volume and conductance", () =>
    each(({ cut }, { figures }) => {
      const { volume, conductance } = cut();
      expectAlike([cut().cut, volume, Number.isNaN(conductance) ? -1 : conductance], figures);
    }));

  test("the conductance in the sweep", () => {
    const { store, cut } = open(page);
    for (const { size, cut: expected } of sets) {
      showCut(store, cut().scene.last, size);
      const conductance = cut().conductances[size - 1];
      if (expected.figures[0]) expectAlike([conductance], [expected.figures[2]]);
    }
  });

  test("the verdict and its reason", () =>
    each(({ cut }, { explanation, hasEdge }) => {
      const { verdict, reason } = verdictOn(cut(), { hasEdge });
      expect(`${VERDICTS[verdict]}: ${reason[0].toLowerCase()}${reason.slice(1)}`).toBe(
        explanation,
      );
    }));

  test("the edge, and the verdict for a list of seeds", () =>
    each(({ cut }, expected) => {
      // The page may lack the neighbours of a far node that was added by hand.
      // Python judges the sets whose neighbours the scene lacks.
      if (!boundaryOf(cut()).isWhole) return;
      expect(hasEdge(cut())).toBe(expected.hasEdge);
      expect(verdictOn(cut(), expected.listTest)).toEqual(expected.ofList);
    }));

  test("the make-up and its headline", () =>
    each(({ store, cut }, { makeup, headline }) => {
      const rows = store.makeup ?? [];
      expect(rows.length).toBe(makeup.length);
      for (const { attribute, value, count, lift, p, q } of makeup) {
        const [row] = rows.filter((each) => each.attribute === attribute && each.value === value);
        expect(row, `${attribute}: ${value}`).toBeDefined();
        expectAlike([row.members.length, row.lift, row.p, row.q], [count, lift, p, q]);
      }
      expect(headlineOf(rows, cut().size)).toBe(headline);
    }));

  test("the CSV, but for the page's column of seeds and the order of ties", () =>
    each(({ store, cut }, { csv }) => {
      const cells = (text: string) =>
        text
          .split("\r\n")
          .map((line) => line.split(",").toSpliced(1, 1))
          .toSorted(([a], [b]) => a.localeCompare(b))
          .flat();
      const rows = memberRows(cut(), store.state).map((row) => row.slice(0, -1));
      expectAlike(cells(csvOf(rows)), cells(csv), 1e-6);
    }));
});

test("the cases cover each verdict, and make-ups with and without a headline", () => {
  const all = cases.flatMap(({ sets }) => sets.map(({ cut }) => cut));
  const verdicts = new Set(all.map(({ explanation }) => explanation.split(":")[0]));
  expect(verdicts).toEqual(new Set(Object.values(VERDICTS)));
  expect(all.filter(({ headline }) => headline).length).toBeGreaterThan(10);
  expect(all.some(({ makeup }) => makeup.some(({ value }) => value.includes("e+06")))).toBe(true);
  expect(all.some(({ headline }) => headline.endsWith("term = 0.5"))).toBe(true);
  expect(all.some(({ explanation }) => explanation.includes("no sharp edge"))).toBe(true);
});
