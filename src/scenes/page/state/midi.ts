import { messageOf } from "../../../support/errors.ts";
import { mix } from "../../../support/math.ts";
import type { TapEntry } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { refusal } from "./demo.ts";
import { notify } from "./notices.ts";
import { takes } from "./recorder.ts";
import { remembered } from "./remembered.ts";
import { moveTap, setTap } from "./set-tap.ts";
import { isWhole, nameOfPart, type Tap, taps } from "./taps.ts";
import { selectedSlot } from "./view.ts";

/** A knob cannot be let go, so it counts as let go once it has been still for this long. */
const REST_MILLISECONDS = { paused: 300, recording: 1500 };

/** The name of the control that moves each track's tap. It works while that tap's scene is selected. */
export const midiControls = remembered<Readonly<Record<string, string>>>(
  "midi",
  {},
  (stored) => typeof stored === "object",
);
/** The pipe that waits for a control to be moved. */
export const learning = new Cell<TapEntry | undefined>(undefined);

const resting = new Map<string, { readonly timer: ReturnType<typeof setTimeout>; letGo(): void }>();
let access: Promise<MIDIAccess> | undefined;

/** A controller, the pitch wheel or a note's velocity, from 0 to 1. */
function readMessage([status = 0, first = 0, second = 0]: Uint8Array): { control: string; share: number } | undefined {
  const channel = `ch ${(status & 15) + 1}`;
  const kind = status >> 4;
  // The controllers from 120 on are commands, such as "all notes off".
  if (kind === 0xb && first < 120) return { control: `CC ${first}, ${channel}`, share: second / 127 };
  if (kind === 0xe) return { control: `Bend, ${channel}`, share: (second * 128 + first) / 16383 };
  if (kind !== 0x8 && kind !== 0x9) return undefined;
  return { control: `Note ${first}, ${channel}`, share: kind === 0x9 ? second / 127 : 0 };
}

function receive({ data }: MIDIMessageEvent): void {
  const message = data && readMessage(data);
  if (!message) return;
  const learner = learning.value;
  if (learner) {
    learning.value = undefined;
    midiControls.value = { ...midiControls.value, [learner.track]: message.control };
    notify({ ok: true, message: `${message.control} moves ${nameOfPart(learner)}.` });
    return;
  }
  for (const tap of taps.value) {
    for (const part of tap.parts)
      if (midiControls.value[part.track] === message.control) turn(tap, part, message.share);
  }
}

function turn(tap: Tap, part: TapEntry, share: number): void {
  const value = part.kind === "bool" ? Number(share >= 0.5) : mix(...part.range, share);
  const values = { [part.path]: isWhole(part) ? Math.round(value) : Number(value.toPrecision(4)) };
  moveTap(tap, values);
  const recording = takes.value.has(part.path);
  const letGo = (): void => {
    clearTimeout(resting.get(tap.id)?.timer);
    resting.delete(tap.id);
    void setTap(tap, values, false);
  };
  clearTimeout(resting.get(tap.id)?.timer);
  resting.set(tap.id, { letGo, timer: setTimeout(letGo, REST_MILLISECONDS[recording ? "recording" : "paused"]) });
}

// Only the selected scene's keys are at hand.
selectedSlot.follow(() => {
  for (const { letGo } of [...resting.values()]) letGo();
});

/** Listens to every input, also those that are plugged in later. */
async function openMidi(): Promise<MIDIAccess> {
  if (!navigator.requestMIDIAccess) throw new Error("this browser has no Web MIDI at this address");
  const opened = await navigator.requestMIDIAccess();
  const listen = (): void =>
    opened.inputs.forEach((input) => {
      input.onmidimessage = receive;
    });
  opened.onstatechange = listen;
  listen();
  return opened;
}

/** Gives a pipe the next control that moves. */
export async function learn(part: TapEntry): Promise<void> {
  learning.value = part;
  try {
    access ??= openMidi();
    if ((await access).inputs.size === 0)
      notify({ ok: true, message: "Plug in a MIDI controller, and move a control." });
  } catch (error) {
    access = learning.value = undefined;
    notify(refusal(`No MIDI: ${messageOf(error)}. Use Chrome or Firefox at 127.0.0.1, and allow MIDI for this page.`));
  }
}

export function forget({ track }: TapEntry): void {
  learning.value = undefined;
  midiControls.value = Object.fromEntries(Object.entries(midiControls.value).filter(([name]) => name !== track));
}

/** The browser asks for permission, so MIDI is opened only for an author who has used it. */
export function resumeMidi(): void {
  if (Object.keys(midiControls.value).length === 0) return;
  access = openMidi();
  access.catch(() => {
    access = undefined;
  });
}
