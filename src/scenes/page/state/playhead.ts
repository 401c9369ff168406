import { rowAt, secondsAt } from "../../../../rocket/tempo.ts";
import { clamp } from "../../../support/math.ts";
import { LATEST_SECONDS } from "../../protocol.ts";
import { Cell, derive } from "./cell.ts";
import { ask, topics } from "./demo.ts";

/** The server tells the time many times a second. After a longer silence it is stuck, and so is its clock. */
const LONGEST_GUESS_SECONDS = 0.25;

/** The playhead, in seconds. A seek shows here at once, so that a key made next goes where the author has gone. */
export const position = new Cell(0);
export const playing = derive([topics.playhead], () => !topics.playhead.value.paused);
export const tempo = derive([topics.timeline], () => topics.timeline.value.tempo);
/** The whole row that the playhead is in. */
export const playheadRow = derive([position, tempo], () => Math.floor(rowAt(position.value, tempo.value)));

let heardAt = 0;
let seeking = false;

topics.playhead.follow(() => {
  heardAt = performance.now();
  if (!seeking) position.value = topics.playhead.value.seconds;
});

/** The fractional row at this very moment, between the server's messages. */
export function rowNow(): number {
  const since = playing.value ? Math.min(LONGEST_GUESS_SECONDS, (performance.now() - heardAt) / 1000) : 0;
  return rowAt(position.value + since, tempo.value);
}

/** Only the latest of many seeks waits to be sent, so that scrubbing never runs behind the hand. */
export async function seek(seconds: number): Promise<void> {
  position.value = clamp(seconds, 0, LATEST_SECONDS);
  if (seeking) return;
  seeking = true;
  for (let sent: number | undefined; sent !== position.value; ) {
    sent = position.value;
    await ask({ type: "seek", seconds: sent });
  }
  seeking = false;
  position.value = topics.playhead.value.seconds;
}

export function seekRow(row: number): void {
  void seek(secondsAt(row, tempo.value));
}

export function togglePlay(): void {
  void ask({ type: playing.value ? "pause" : "play" });
}

/** Moves to the next or last multiple of a number of rows. */
export function stepRows(rows: number): void {
  const step = Math.abs(rows);
  // During play, the last multiple has only just gone by.
  const at = rowAt(position.value, tempo.value) / step - (playing.value && rows < 0 ? 0.5 : 0);
  seekRow((rows > 0 ? Math.floor(at + 1e-6) + 1 : Math.ceil(at - 1e-6) - 1) * step);
}
