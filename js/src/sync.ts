/** Turning what Python sends into state. */
import {
  frameAt,
  type PackedFrames,
  type PackedScene,
  type Scene,
  unpackFrames,
  unpackScene,
} from "./scene";
import type { NodeInfo, State } from "./store";

export interface PackedView {
  scene: string | null;
  eps: number | null;
  /** The solution at an eps that falls between the scene's frames. */
  extraFrame: PackedFrames | null;
  size: number | null;
  onRecommended: boolean;
  selected: number[];
  unreached: NodeInfo[];
  colorBy: string | null;
  receipt: { client: string; serial: number } | null;
}

export function sceneState(packed: PackedScene | null, view: PackedView): Partial<State> {
  const scene = packed && unpackScene(packed);
  const reset = { hover: null, zoom: null, playing: false, layout: "", setLayout: "" };
  return { scene, ...reset, ...viewState(scene, view, []) };
}

export function viewState(scene: Scene | null, view: PackedView, before: number[]): Partial<State> {
  const { eps, extraFrame, size, selected, unreached, colorBy } = view;
  const onGrid = scene && eps !== null ? scene.frames[frameAt(scene, eps)] : null;
  const isSame = selected.length === before.length && selected.every((n, at) => n === before[at]);
  return {
    frame: extraFrame ? unpackFrames(extraFrame)[0] : onGrid,
    size,
    onRecommended: view.onRecommended,
    selected: isSame ? before : selected,
    unreached,
    colorBy,
  };
}
