/** Turning what Python sends into state. */
import {
  frameAt,
  type PackedFrames,
  type PackedScene,
  type Scene,
  unpackFrames,
  unpackScene,
} from "./scene";
import type { Answer, Candidates, Moves } from "./sets/answer";
import { NO_EDITS } from "./sets/edits";
import { areSameEdits, type Position } from "./sets/position";
import type { NodeInfo, State } from "./state";

const MAX_EXTRA_FRAMES = 20;

export interface PackedView extends Position {
  scene: string | null;
  version: number | null;
  /** The solution at an eps that falls between the scene's frames. */
  extraFrame: PackedFrames | null;
  answer: Answer<PackedFrames> | null;
  moves: Moves | null;
  candidates: Candidates | null;
  apart: string;
  selected: number[];
  unreached: NodeInfo[];
  colorBy: string | null;
  ack: { client: string; serial: number } | null;
}

type Before = Pick<State, "selected" | "edits" | "extraFrames" | "answer" | "candidates">;

export function sceneState(packed: PackedScene | null, view: PackedView): Partial<State> {
  const scene = packed && unpackScene(packed);
  const reset = { early: null, hover: null, zoom: null, playing: false, layout: "", setLayout: "" };
  const before = { selected: [], edits: NO_EDITS, extraFrames: [], answer: null, candidates: null };
  return { scene, ...reset, ...viewState(scene, view, before) };
}

/** Unpacks a new version of a scene, which has more entries and the same frames. */
export function extendedScene({ frames, last }: Scene, packed: PackedScene): Scene {
  return { ...unpackScene(packed), frames, last };
}

/** What has not changed stays the same object, so that nothing is drawn again. */
export function viewState(scene: Scene | null, view: PackedView, before: Before): Partial<State> {
  const { pathKey, eps, extraFrame, size, onRecommended, edits, selected, unreached, colorBy } =
    view;
  const onGrid = scene && eps !== null ? scene.frames[frameAt(scene, eps)] : null;
  const answer =
    before.answer?.pathKey === pathKey
      ? before.answer
      : view.answer && {
          ...view.answer,
          frame: view.answer.frame && unpackFrames(view.answer.frame)[0],
        };
  const known = [answer?.frame, ...before.extraFrames].find((frame) => frame?.eps === eps);
  const keepsCandidates = view.candidates && before.candidates?.pathKey === pathKey;
  const fresh = extraFrame && !known ? unpackFrames(extraFrame) : [];
  return {
    pathKey,
    frame: fresh[0] ?? known ?? onGrid,
    extraFrames: [...before.extraFrames, ...fresh].slice(-MAX_EXTRA_FRAMES),
    size,
    onRecommended,
    answer,
    moves: view.moves,
    candidates: keepsCandidates ? before.candidates : view.candidates,
    onOverview: view.onOverview,
    apart: view.apart,
    edits: areSameEdits(edits, before.edits) ? before.edits : edits.length ? edits : NO_EDITS,
    selected: String(selected) === String(before.selected) ? before.selected : selected,
    unreached,
    colorBy,
  };
}
