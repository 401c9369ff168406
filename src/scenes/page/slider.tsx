import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { clamp } from "../../support/math.ts";
import { valueStep } from "./keys/grid.ts";

interface SliderProps {
  readonly label: string;
  readonly value: number;
  readonly range: readonly [number, number];
  readonly whole: boolean;
  /** While it moves. */
  onSlide(value: number): unknown;
  /** When it is let go. It shows its own value until this resolves. */
  onSettle(value: number): Promise<unknown>;
}

/** A slider that incoming values do not pull from under the hand. */
export function Slider({ label, value, range: [min, max], whole, onSlide, onSettle }: SliderProps): VNode {
  const [held, setHeld] = useState<number>();
  const latest = useRef<number>(undefined);
  const shown = held ?? value;
  const settle = async (): Promise<void> => {
    const settled = latest.current;
    if (settled === undefined) return;
    latest.current = undefined;
    await onSettle(settled);
    if (latest.current === undefined) setHeld(undefined);
  };
  return (
    <input
      type="range"
      aria-label={label}
      min={min}
      max={max}
      step={valueStep([min, max], whole)}
      value={shown}
      style={{ "--share": String(clamp((shown - min) / (max - min || 1), 0, 1)) }}
      onInput={({ currentTarget }) => {
        latest.current = currentTarget.valueAsNumber;
        setHeld(latest.current);
        onSlide(latest.current);
      }}
      onChange={settle}
      // A drag that ends where it began is no change. After the mouse, the arrow keys move the playhead again.
      onPointerUp={({ currentTarget }) => {
        void settle();
        currentTarget.blur();
      }}
    />
  );
}
