import { Cell } from "./cell.ts";

/** A cell that the browser keeps from one visit to the next. What `accepts` does not know is ignored. */
export function remembered<Value>(name: string, initial: Value, accepts: (stored: unknown) => boolean): Cell<Value> {
  const cell = new Cell(initial);
  const key = `tapline.${name}`;
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(key) ?? "null");
    if (stored !== null && accepts(stored)) cell.value = stored as Value;
  } catch {
    // A browser may forbid storage. These are only preferences.
  }
  cell.follow(() => {
    try {
      localStorage.setItem(key, JSON.stringify(cell.value));
    } catch {
      // The preference then lasts as long as the page.
    }
  });
  return cell;
}
