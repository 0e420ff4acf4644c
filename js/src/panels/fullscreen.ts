import { button, svg } from "../dom";

const ICONS = {
  enter: "M1,5V1H5M9,1H13V5M13,9V13H9M5,13H1V9",
  leave: "M1,5H5V1M9,1V5H13M13,9H9V13M5,13V9H1",
};

/** Hidden where the host forbids it. The window is no substitute: it may span a whole notebook. */
export function fullScreenButton(root: HTMLElement, signal: AbortSignal): HTMLElement {
  const isFull = () => root.matches(":fullscreen");
  const icon = svg("path");

  function update(): void {
    control.ariaLabel = control.title = isFull() ? "Leave full screen" : "Full screen";
    icon.setAttribute("d", isFull() ? ICONS.leave : ICONS.enter);
  }

  async function toggle(): Promise<void> {
    if (isFull()) await document.exitFullscreen();
    else await root.requestFullscreen().catch(() => control.remove());
  }

  const control = button("", toggle, { class: "ppr-icon" });
  control.hidden = !document.fullscreenEnabled;
  control.append(svg("svg", { width: 14, height: 14, "aria-hidden": true }, icon));
  root.addEventListener("fullscreenchange", update, { signal });
  update();
  return control;
}
