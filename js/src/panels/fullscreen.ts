import { button, svg } from "../dom";

const ICONS = {
  enter: "M1,5V1H5M9,1H13V5M13,9V13H9M5,13H1V9",
  leave: "M1,5H5V1M9,1V5H13M13,9H9V13M5,13V9H1",
};

/** Where a host forbids the full screen, the widget fills the window, as a popover. */
export function fullScreenButton(root: HTMLElement, signal: AbortSignal): HTMLElement {
  const isFull = () => root.matches(":fullscreen") || Boolean(root.popover);
  const icon = svg("path");

  function update(): void {
    control.ariaLabel = control.title = isFull() ? "Leave full screen" : "Full screen";
    icon.setAttribute("d", isFull() ? ICONS.leave : ICONS.enter);
  }

  async function toggle(): Promise<void> {
    if (root.popover) root.popover = null;
    else if (isFull()) await document.exitFullscreen();
    else {
      try {
        await root.requestFullscreen();
      } catch {
        root.popover = "manual";
        root.showPopover();
      }
    }
    update();
  }

  const control = button("", toggle, { class: "ppr-icon" });
  control.append(svg("svg", { width: 14, height: 14, "aria-hidden": true }, icon));
  root.addEventListener("fullscreenchange", update, { signal });
  root.addEventListener("keydown", ({ key, defaultPrevented }) => {
    if (key === "Escape" && !defaultPrevented && root.popover) void toggle();
  });
  update();
  return control;
}
