/** A step is a sixteenth note. */
export const STEPS_PER_BAR = 16;

export interface Hit {
  /** Steps from the start of the piece. */
  readonly step: number;
  readonly velocity: number;
}

export interface Note extends Hit {
  readonly pitch: number;
  readonly steps: number;
}

const SEMITONES = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];

/** The MIDI number of a name such as `Bb4`. */
export function pitchOf(name: string): number {
  const semitone = SEMITONES.indexOf(name.slice(0, -1));
  if (semitone < 0) throw new Error(`"${name}" is not a note. Use ${SEMITONES.join(" ")} and an octave.`);
  return 12 * (Number(name.at(-1)) + 1) + semitone;
}

export interface Chord {
  readonly root: number;
  readonly voices: readonly number[];
}

export function chord(root: string, voices: string): Chord {
  return { root: pitchOf(root), voices: voices.split(" ").map(pitchOf) };
}

/** The bars from `first` to `last`, both included. */
export function bars(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** Reads `NOTE:STEPS` words from the start of `bar`. `-` is a rest, and `|` only marks a bar line for the eye. */
export function melody(bar: number, text: string, velocity = 1): Note[] {
  const notes: Note[] = [];
  let step = bar * STEPS_PER_BAR;
  for (const word of text.split(/[\s|]+/)) {
    const [name = "", steps] = word.split(":");
    if (name !== "-") notes.push({ step, velocity, pitch: pitchOf(name), steps: Number(steps) });
    step += Number(steps);
  }
  return notes;
}

/** Plays a pattern that fills a bar in each of `inBars`. A digit is a hit, 9 the hardest; a dot is a rest. */
export function rhythm(inBars: readonly number[], pattern: string): Hit[] {
  const marks = [...pattern.replaceAll(" ", "")];
  return inBars.flatMap((bar) =>
    marks.flatMap((mark, i) =>
      mark === "." ? [] : { step: (bar + i / marks.length) * STEPS_PER_BAR, velocity: Number(mark) / 9 },
    ),
  );
}
