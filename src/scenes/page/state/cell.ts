import { useLayoutEffect, useReducer } from "preact/hooks";

/** A value that components can follow, so that the playhead's many updates redraw only what shows it. */
export class Cell<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set value(value: Value) {
    if (value === this.current) return;
    this.current = value;
    for (const listener of [...this.listeners]) listener();
  }

  follow(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useCell<Value>(cell: Cell<Value>): Value {
  const [, redraw] = useReducer((count: number, _: undefined) => count + 1, 0);
  useLayoutEffect(() => cell.follow(() => redraw(undefined)), [cell]);
  return cell.value;
}

/** What `useComputed` and `derive` need of a cell, whatever it holds. */
export interface Followable {
  follow(listener: () => void): () => void;
}

export function followAll(cells: readonly Followable[], listener: () => void): () => void {
  const stops = cells.map((cell) => cell.follow(listener));
  return () => {
    for (const stop of stops) stop();
  };
}

/** A cell that is computed again whenever one of its sources changes. */
export function derive<Value>(sources: readonly Followable[], compute: () => Value): Cell<Value> {
  const cell = new Cell(compute());
  followAll(sources, () => {
    cell.value = compute();
  });
  return cell;
}

/** Follows some cells, but redraws only when what is computed from them is another value. */
export function useComputed<Value>(sources: readonly Followable[], compute: () => Value): Value {
  const [, redraw] = useReducer((count: number, _: undefined) => count + 1, 0);
  const value = compute();
  useLayoutEffect(() => followAll(sources, () => Object.is(compute(), value) || redraw(undefined)));
  return value;
}

export function toggle(cell: Cell<boolean>): void {
  cell.value = !cell.value;
}
