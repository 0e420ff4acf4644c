/** The widths at which the layout changes. The container queries in styles/ repeat them. */
import { observeSize } from "./dom";

/** In px, inside the widget's padding. */
export const WIDTHS = {
  /** Below this, the header lists only the first seed. */
  allSeeds: 960,
  /** Below this, the network and the table share one set of tabs. */
  threePanels: 880,
  /** Below this, the plot joins those tabs. */
  twoPanels: 720,
};

/** Calls back with whether the widget is narrower than `limit`, each time that changes. */
export function watchWidth(
  root: Element,
  limit: number,
  signal: AbortSignal,
  onChange: (isNarrower: boolean) => void,
): void {
  let isNarrower = false;
  const size = observeSize(root, signal, () => {
    if (isNarrower === size.width < limit) return;
    isNarrower = !isNarrower;
    onChange(isNarrower);
  });
}
