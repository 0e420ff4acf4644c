/** What is kept up once for a store, however many views it has. */
import { keepLaidOut } from "./network/layout";
import { keepComparable } from "./sets/comparing";
import { keepHistory } from "./sets/history";
import type { View } from "./store";

export function keepUp(view: View): void {
  keepComparable(view);
  keepHistory(view);
  keepLaidOut(view);
}
