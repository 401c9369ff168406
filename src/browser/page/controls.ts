import { printTime } from "../../support/print-time.ts";
import { actionForKey, SEEK_SECONDS } from "../../video/key-action.ts";
import type { Playback } from "./playback.ts";

const IDLE_MILLISECONDS = 2500;

export interface Controlled {
  readonly playback: Playback;
  readonly duration: number;
  /** Plays, with sound if the browser allows it now. */
  readonly play: () => Promise<void>;
  readonly stop: () => void;
  readonly onFailure: (error: unknown) => void;
}

/** Gives the viewer the keys, the bar at the bottom, and a touch screen's taps. */
export function connectControls({ playback, duration, play, stop, onFailure }: Controlled): void {
  const { body } = document;
  const slider = document.querySelector("input") as HTMLInputElement;
  const attempt = (command: Promise<void>): void => void command.catch(onFailure);
  let idleTimer: number | undefined;
  let pausedByHiding = false;

  function press(key: string, repeated = false): boolean {
    const action = actionForKey(key, repeated);
    if (action === "toggle-fullscreen") void (document.fullscreenElement ? document.exitFullscreen() : fillScreen());
    else if (playback.state === "stopped") return false;
    else if (action === "quit") stop();
    else if (action === "toggle-pause") attempt(playback.running ? playback.pause() : play());
    else if (action === "seek-start") attempt(playback.seek(0));
    else if (action) attempt(playback.seek(playback.time + (action === "seek-back" ? -SEEK_SECONDS : SEEK_SECONDS)));
    return action !== undefined;
  }

  function showPlace(): void {
    if (body.classList.contains("idle") && playback.running) return;
    if (!slider.matches(":active")) slider.value = String(playback.time);
    (document.querySelector("time") as HTMLElement).textContent = printTime(playback.time, 0);
  }

  function showBar(): void {
    body.classList.remove("idle");
    clearTimeout(idleTimer);
    idleTimer = window.setTimeout(() => body.classList.add("idle"), IDLE_MILLISECONDS);
  }

  addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && press(event.key, event.repeat)) event.preventDefault();
  });
  const bar = document.querySelector("footer") as HTMLElement;
  bar.addEventListener("click", ({ target }) => press((target as Element).closest("button")?.value ?? ""));
  slider.hidden = !Number.isFinite(duration);
  slider.max = String(duration);
  slider.addEventListener("change", () => attempt(playback.seek(slider.valueAsNumber)));
  setInterval(showPlace, 250);
  // Going full screen moves the page under the pointer, which must not bring the bar up in front of an audience.
  addEventListener("pointermove", ({ movementX, movementY }) => {
    if ((movementX || movementY) && playback.time > 1) showBar();
  });
  addEventListener("pointerdown", () => playback.state !== "stopped" && showBar());
  addEventListener("resize", () => attempt(playback.redraw()));

  // A browser keeps Esc for leaving full screen, so that is how the page hears of it.
  let leftOnPurpose = false;
  addEventListener("keydown", ({ key }) => (leftOnPurpose = key.toLowerCase() === "f"), true);
  bar.addEventListener("click", () => (leftOnPurpose = true), true);
  document.addEventListener("fullscreenchange", () => {
    // A moment later, a change of tab can be told from Esc.
    const wasEsc = !document.fullscreenElement && !leftOnPurpose;
    if (wasEsc) setTimeout(() => !document.hidden && playback.state !== "stopped" && stop(), 100);
    leftOnPurpose = false;
  });
  // A hidden page gets no frames, so the music waits too.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) pausedByHiding = playback.running;
    if (pausedByHiding) attempt(document.hidden ? playback.pause() : play());
  });
}

/** Asks for the full screen, held sideways. */
export async function fillScreen(): Promise<void> {
  try {
    await document.documentElement.requestFullscreen({ navigationUI: "hide" });
    await (screen.orientation as { lock?(kind: string): Promise<void> }).lock?.("landscape");
  } catch {
    // Where a browser refuses either, as an iPhone does, the demo plays in the page as it is.
  }
}
