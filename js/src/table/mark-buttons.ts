/** Yes and No in a row or a tile. They are spans, since the table itself takes the keys. */
import { h, setAttributes } from "../dom";
import { MARKS, SIDES, toggleMark } from "../sets/marks";
import type { Store } from "../store";

export function markButtons(): HTMLElement[] {
  return SIDES.map((mark) =>
    h("span", { class: `ppr-${mark}`, role: "button", title: MARKS[mark].hint }, MARKS[mark].text),
  );
}

/** Points the buttons in a row or tile at an entry, and shows its mark and whether it just joined. */
export function fillMarks(store: Store, item: HTMLElement, entry: number): void {
  const { scene } = store.state;
  if (!scene) return;
  const mark = store.marks.get(scene.nodes[entry]);
  const moved = (["joined", "left"] as const).find((way) => store.moved[way].includes(entry));
  setAttributes(item, { "data-mark": mark, "data-moved": moved });
  item.querySelectorAll(".ppr-actions > span").forEach((control, at) => {
    const name = `${MARKS[SIDES[at]].text} to ${scene.labels[entry]}`;
    setAttributes(control, { "aria-label": name, "aria-pressed": mark === SIDES[at] });
  });
}

/** Marks the entry if the event is a press on one of the buttons, and says whether it was. */
export function pressesMark(store: Store, entry: number, event: UIEvent): boolean {
  const mark = SIDES.find((each) => (event.target as Element).matches(`.ppr-${each}`));
  const node = store.state.scene?.nodes[entry];
  // The second press of a double click could meet another node.
  if (mark && node !== undefined && event.detail < 2) toggleMark(store, [node], mark);
  return Boolean(mark);
}
