/** Turning what Python sends into state. */
import type { PackedScene, View } from "./protocol";
import { type Scene, unpackFrames, unpackScene } from "./scene";
import type { State } from "./state";

const MAX_EXTRA_FRAMES = 20;

export function sceneState(packed: PackedScene | null, view: View, before: State): Partial<State> {
  const scene = packed && unpackScene(packed);
  return {
    scene,
    left: null,
    hoverLevel: null,
    joined: null,
    zoom: null,
    playing: false,
    layout: "",
    setLayout: "",
    ...viewState(scene, view, { ...before, extraFrames: [], review: null }),
  };
}

/** What has not changed stays the same object, so that nothing is drawn again. */
export function viewState(scene: Scene | null, view: View, before: State): Partial<State> {
  const reuse = <Value>(sent: Value, ...known: Value[]) => {
    const written = JSON.stringify(sent);
    return known.find((each) => JSON.stringify(each) === written) ?? sent;
  };
  const { pathKey, eps, shown, onOverview, work } = view.position;
  const fresh = (view.extraFrames ? unpackFrames(view.extraFrames) : []).map(
    (frame) => before.extraFrames.find((each) => each.eps === frame.eps) ?? frame,
  );
  const extraFrames = [...before.extraFrames.filter((each) => !fresh.includes(each)), ...fresh];
  const answer = reuse(view.answer, before.answer);
  return {
    pathKey,
    work,
    asides: reuse(view.asides, before.asides),
    frame: [...extraFrames, ...(scene?.frames ?? [])].find((each) => each.eps === eps) ?? null,
    extraFrames: extraFrames.slice(-MAX_EXTRA_FRAMES),
    shown: reuse(shown, before.shown, answer ?? before.shown),
    answer,
    seeding: reuse(view.seeding, before.seeding),
    review: reuse(view.review ?? before.review, before.review),
    onOverview,
    selected: reuse(view.selected, before.selected),
    unreached: view.unreached,
    colorBy: view.colorBy,
  };
}
