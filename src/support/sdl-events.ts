import { messageOf, type Report } from "./errors.ts";
import { reportOnce } from "./report.ts";

/** An event as the native half of @kmamal/sdl hands it to the JavaScript half. */
export interface NativeEvent {
  readonly family?: string;
  readonly type?: string;
  readonly displays?: unknown;
}

/** The functions of the native half that are replaced or called here. */
export interface NativeSdl {
  events_poll(handle: (event: NativeEvent) => void): void;
  video_getDisplays(): unknown;
  joystick_getDevices(): unknown[];
  touch_getDevices(): unknown[];
}

const USED_FAMILIES: ReadonlySet<string | undefined> = new Set(["app", "window", "keyboard", "audioDevice"]);
/** Each failure uses up one event, and SDL's queue holds no more than this. */
const MOST_FAILURES = 65_535;

/**
 * Stands between the two halves of the binding, and must do so before the JavaScript half loads. That half throws on a
 * touch and on a change of monitors, and after any throw it never polls again. So it gets only the events that tapline
 * uses, and no error passes through it. This leans on the binding's insides, so package.json pins its version.
 */
export function guardEvents(native: NativeSdl, report: Report): void {
  const poll = native.events_poll;
  const once = reportOnce(report);
  const complain = (error: unknown): void => once(`Ignored an event that could not be handled: ${messageOf(error)}`);

  // These are listed as the binding loads, where one odd device would cost the window and the sound.
  native.joystick_getDevices = () => [];
  native.touch_getDevices = () => [];

  let polling = false;
  native.events_poll = (handle) => {
    // A listener may ask for something that polls, and the native half cannot be entered twice.
    if (polling) return;
    polling = true;
    const filter = (event: NativeEvent): void => {
      try {
        if (USED_FAMILIES.has(event.family)) handle(event);
        // Frames are paced by the display's rate. This event, given the list that it lacks, renews all displays.
        else if (event.family === "display") {
          handle({ family: "display", type: "displayAdd", displays: native.video_getDisplays() });
        }
      } catch (error) {
        complain(error);
      }
    };
    // The native half throws when a device has gone before its event is read. It then keeps a pointer to a dead
    // callback, which the next resize would call. Only a poll that runs to its end clears the pointer.
    for (let failures = 0; failures < MOST_FAILURES; failures++) {
      try {
        poll(filter);
        break;
      } catch (error) {
        complain(error);
      }
    }
    polling = false;
  };
}
