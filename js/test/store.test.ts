/** The store, and undo. Watchers run in a microtask, so each step is awaited. */
import { expect, test, vi } from "vitest";
import { cutAt, showAnswer, stepFrames } from "../src/actions";
import { channelsOf } from "../src/colours";
import { isChangedByExcel } from "../src/export/csv";
import { LEVEL_COLOURS } from "../src/levels/bands";
import { readSize } from "../src/panels/sizes";
import { canVisit, stepHistory, visit } from "../src/sets/history";
import { giveMark, toggleMark } from "../src/sets/marks";
import { viewState } from "../src/sync";
import { cases, connect, open } from "./pages";

const { page } = cases[0];

test("a watcher runs once for several changes of its keys, and never after its signal", async () => {
  const [{ store }, update, lifetime] = [open(page), vi.fn(), new AbortController()];
  await null;
  store.watch(["selected", "colorBy"], lifetime.signal, update);
  store.set({ selected: [1] });
  await store.set({ colorBy: "x" });
  await store.set({ colorBy: "x", hover: 3 });
  lifetime.abort();
  await store.set({ selected: [2] });
  expect(update).toHaveBeenCalledTimes(2);
});

test("Python hears only of what is new, and not of its own changes", () => {
  const { store } = open(page);
  const { changed } = connect(store);
  store.setLocal({ selected: [1] });
  store.set({ colorBy: null, hover: 3 });
  expect(changed.mock.calls).toEqual([[{ hover: 3 }]]);
});

test("a view that repeats what is known changes no object", () => {
  const { store, cut } = open(page);
  const before = cut();
  store.setLocal(viewState(before.scene, structuredClone(page.view) as never, store.state));
  expect(cut()).toBe(before);
});

test("undo and redo restore each cut and each set of members exactly", async () => {
  const { store, members, nodesOf } = open(page);
  const seen = [members()];
  for (const step of [
    () => giveMark(store, nodesOf(["Dahlia"]), "no"),
    () => stepFrames(store, 40),
    () => cutAt(store, 5),
    () => giveMark(store, nodesOf(["Napoleon"]), "yes"),
    () => stepFrames(store, 5),
    () => showAnswer(store),
  ]) {
    await step();
    seen.push(members());
  }
  expect(new Set(seen.map(String)).size).toBeGreaterThan(4);
  expect(members()).toEqual(seen[4]); // the marks have made that the answer
  for (const [by, expected] of [
    [-1, seen.slice(0, -1).toReversed()],
    [1, seen.slice(1)],
  ] as const) {
    for (const each of [...expected, expected.at(-1)]) {
      await stepHistory(store, by);
      expect(members()).toEqual(each);
    }
  }
});

test("without Python, a mark outlasts the slider, and can be taken back", () => {
  const { store, members, nodesOf } = open(page);
  const first = members();
  toggleMark(store, nodesOf(["Dahlia"]), "no");
  expect(store.state.notice).toContain("does not save");
  stepFrames(store, 1);
  expect(members()).not.toContain("Dahlia");
  showAnswer(store);
  toggleMark(store, nodesOf(["Javert"]), "yes");
  expect(members()).toContain("Javert");
  toggleMark(store, nodesOf(["Javert"]), "yes");
  toggleMark(store, nodesOf(["Dahlia"]), "no");
  expect(members().toSorted()).toEqual(first.toSorted());
});

test("the slider comes back to the set that it left, however that was reached", async () => {
  const { store, members, nodesOf } = open(page);
  for (const reach of [
    () => {},
    () => giveMark(store, nodesOf(["Javert"]), "yes"),
    () => cutAt(store, 8),
  ]) {
    reach();
    const first = members();
    for (const steps of [1, -40, 25]) {
      const { frame } = store.state;
      stepFrames(store, steps);
      expect(store.state.frame).not.toBe(frame);
      while (store.state.frame !== frame) stepFrames(store, -Math.sign(steps));
      expect(members()).toEqual(first);
    }
  }
});

test("while the slider moves, costly watchers wait for a pause and run one at a time", async () => {
  vi.useFakeTimers();
  const { store } = open(page);
  await null;
  const [first, second] = [vi.fn(), vi.fn()];
  for (const update of [first, second])
    store.watchLate(["frame"], new AbortController().signal, update);
  const calls = () => [first, second].map(({ mock }) => mock.calls.length - 1);
  for (let step = 0; step < 3; step++) {
    store.moveByKey();
    stepFrames(store, 1);
    await vi.advanceTimersByTimeAsync(30);
  }
  expect(calls()).toEqual([0, 0]);
  vi.advanceTimersToNextTimer();
  expect(calls()).toEqual([1, 0]);
  await vi.advanceTimersByTimeAsync(100);
  expect(calls()).toEqual([1, 1]);
  await vi.advanceTimersByTimeAsync(200);
  expect(store.isMoving).toBe(false);
  vi.useRealTimers();
});

test("a drag is one step, and a new step drops the way forward", async () => {
  const { store, members } = open(page);
  const first = members();
  await store.set({ moving: true });
  for (let step = 0; step < 5; step++) await stepFrames(store, 10);
  await store.set({ moving: false });
  await stepHistory(store, -1);
  expect(members()).toEqual(first);
  await cutAt(store, 3);
  await stepHistory(store, 1);
  expect([members().length, store.state.history.positions.length]).toEqual([3, 2]);
});

test("the history holds a thousand steps", async () => {
  const { store } = open(page);
  for (let step = 0; step < 1100; step++) await cutAt(store, 1 + (step % 3));
  expect(store.state.history.positions.length).toBe(1000);
});

test("a set of another path needs Python, and one of this path does not", () => {
  const { store } = open(page);
  const [elsewhere, here] = store.state.kept.map(({ position }) => position);
  expect([canVisit(store, elsewhere), canVisit(store, here)]).toEqual([false, true]);
  const { send } = connect(store);
  visit(store, here);
  visit(store, elsewhere);
  expect(send.mock.calls).toMatchObject([
    [{ type: "visit", place: { pathKey: elsewhere.pathKey } }],
  ]);
});

test("undo cancels a computation before it goes back", async () => {
  const { store, members } = open(page);
  const { send } = connect(store);
  await cutAt(store, 3);
  await store.setLocal({ status: { ...store.state.status, busy: { text: "", share: null } } });
  await stepHistory(store, -1);
  expect([send.mock.calls, members().length]).toEqual([[[{ type: "press", button: "cancel" }]], 3]);
});

test("a rough size may be a range, and other text is no size", () => {
  const typed = ["180", "about 1,200", "150-200", "100 to 400 nodes", "abc", "-", "1-2-3"];
  expect(typed.map(readSize)).toEqual([180, 1200, 173, 200, NaN, NaN, NaN]);
});

test("the labels that Excel changes", () => {
  const changed = ["SEPT2", "MARCH1", "Oct4", "2310009E13", "007", "1.10", "3/4/2020", "12:30"];
  const kept = ["TP53", "SEPTIN2", "MARCHF1", "May", "2310009E13Rik", "1.5", "0", "120", "node"];
  expect([...changed, ...kept].filter(isChangedByExcel)).toEqual(changed);
});

// Machado, Oliveira and Fernandes' matrices for full protanopia, deuteranopia and tritanopia
const EYES = [
  [1, 0, 0, 0, 1, 0, 0, 0, 1],
  [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
  [0.367, 0.861, -0.228, 0.28, 0.673, 0.047, -0.012, 0.043, 0.969],
  [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304],
];

test.each(Object.entries(LEVEL_COLOURS))("the %s levels differ to every eye", (_, colours) => {
  const times = (m: number[], v: number[]) =>
    [0, 3, 6].map((r) => m[r] * v[0] + m[r + 1] * v[1] + m[r + 2] * v[2]);
  const toXyz = [0.4339, 0.376, 0.19, 0.213, 0.715, 0.072, 0.018, 0.109, 0.873];
  for (const eye of EYES) {
    const labs = colours.map((colour) => {
      const linear = channelsOf(colour).map((channel) => (channel / 255) ** 2.2);
      const [x, y, z] = times(
        toXyz,
        times(eye, linear).map((c) => Math.max(c, 0)),
      ).map(Math.cbrt);
      return [116 * y, 500 * (x - y), 200 * (y - z)];
    });
    const gaps = labs.flatMap((a, at) =>
      labs.slice(0, at).map((b) => Math.hypot(...a.map((c, n) => c - b[n]))),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(14);
  }
});
