import type { Point } from "../../../module/placement.ts";
import type { PlacedModule } from "../../protocol.ts";
import { hasSignal } from "../form/edit-scene.ts";
import { valueOfPipe } from "../state/overrides.ts";
import { cancelMove, keepTap, moveTap, setTap } from "../state/set-tap.ts";
import { isKeyed, selectTap, type Tap, taps } from "../state/taps.ts";
import { autoKey } from "../state/view.ts";
import { type Grip, startGesture } from "./gestures.ts";

/** A press that moves less than this only selects. */
const CLICK_PIXELS = 3;

interface Held {
  readonly tap: Tap;
  readonly numbersAt: ReturnType<typeof startGesture>;
}

export function tapOf({ context, taps: keys }: PlacedModule, grip: Grip): Tap | undefined {
  return taps.value.find(({ id }) => id === `${context}/${keys[grip]}`);
}

/**
 * Follows a press on a module or one of its handles until it is let go, or Esc takes it back. `find` is asked until it
 * gives the module, which the press itself may be making.
 */
export function dragModule(
  press: PointerEvent,
  svg: SVGSVGElement,
  find: () => PlacedModule | undefined,
  grip: Grip,
): void {
  const pointOf = ({ clientX, clientY }: PointerEvent): Point => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
    return [x, y];
  };
  const takeHold = (): Held | undefined => {
    const placed = find();
    const tap = placed && tapOf(placed, grip);
    if (!placed || !tap) return undefined;
    selectTap(tap);
    return {
      tap,
      numbersAt: startGesture(
        placed,
        grip,
        pointOf(press),
        tap.parts.map(({ path }) => valueOfPipe(path)),
      ),
    };
  };
  const ended = new AbortController();
  const options = { signal: ended.signal, capture: true };
  let held = takeHold();
  let values: Record<string, number> | undefined;

  const move = (event: PointerEvent): void => {
    held ??= takeHold();
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (!held || (!values && distance < CLICK_PIXELS)) return;
    const numbers = held.numbersAt(pointOf(event), event.shiftKey);
    values = Object.fromEntries(held.tap.parts.map(({ path }, index) => [path, numbers[index] as number]));
    moveTap(held.tap, values);
  };
  const finish = (): void => {
    ended.abort();
    if (!held || !values) return;
    // Keys and signals are not overwritten by a drag. They are held, as by a slider, until the author decides.
    const isDriven = isKeyed(held.tap) || hasSignal(held.tap.parts[0]);
    void (autoKey.value || isDriven ? setTap(held.tap, values) : keepTap(held.tap));
  };
  const cancel = (event: Event): void => {
    event.stopPropagation();
    ended.abort();
    if (held && values) void cancelMove(held.tap);
  };
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", finish, options);
  addEventListener("pointercancel", cancel, options);
  addEventListener("keydown", (event) => event.key === "Escape" && cancel(event), options);
}
