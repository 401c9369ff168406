// "First light", in D minor. Bars count from 0:
// 0 pad, 4 arpeggio, 8 groove, 16 theme, 20 breakdown, 24 climax, 36 last hit and outro.
import { bars, type Chord, chord, type Hit, melody, type Note, rhythm, STEPS_PER_BAR } from "../../synth/notation.ts";

export const BPM = 125;
export const BARS = 40;

// Voiced so that each part moves by small steps.
const Dm = chord("D2", "A3 D4 F4 A4");
const Bb = chord("Bb1", "Bb3 D4 F4 Bb4");
const F = chord("F1", "A3 C4 F4 A4");
const C = chord("C2", "G3 C4 E4 G4");
const Gm = chord("G1", "G3 Bb3 D4 G4");
const A = chord("A1", "A3 C#4 E4 A4");

const CALL = [Dm, Bb, F, C];
const ANSWER = [Dm, Bb, Gm, A];
const CHORDS = [
  CALL,
  ANSWER,
  CALL,
  ANSWER,
  CALL,
  [Gm, Bb, C, A],
  CALL,
  ANSWER,
  [Bb, C, Gm, A],
  [Dm, Bb, Gm, Dm],
].flat();

function chordAt(step: number): Chord {
  return CHORDS[Math.floor(step / STEPS_PER_BAR)] ?? Dm;
}

const HOOK = "A4:3 D5:3 E5:2 F5:4 E5:2 D5:2";
const THEME = `${HOOK} | F5:3 D5:3 Bb4:2 D5:6 F5:2 | A5:3 G5:3 F5:2 C5:4 F5:2 G5:2 | G5:6 F5:2 E5:6 -:2`;
const REPLY = `${HOOK} | F5:3 G5:3 A5:2 Bb5:6 A5:2 | G5:3 F5:3 D5:2 Bb5:4 A5:2 G5:2 | A5:6 G5:2 E5:4 C#5:4`;
const SUMMIT =
  "D5:3 F5:3 Bb5:2 D6:4 C6:2 Bb5:2 | E5:3 G5:3 C6:2 E6:4 D6:2 C6:2 | D6:6 Bb5:2 G5:4 Bb5:2 D6:2 | E6:6 D6:2 C#6:8 | D6:12";

export const LEAD: Note[] = [...melody(16, THEME, 0.9), ...melody(24, `${THEME} | ${REPLY} | ${SUMMIT}`)];

export const BELL: Note[] = [
  ...melody(0, "-:8 A4:3 D5:3 E5:2 | F5:16 | -:8 A5:3 G5:3 F5:2 | E5:16", 0.6),
  ...melody(12, "A5:3 D6:3 E6:2 F6:8 | -:8 D6:8 | Bb5:3 D6:3 G6:10 | E6:8 C#6:8", 0.6),
  ...melody(20, "Bb5:3 A5:3 G5:2 D5:8 | D6:3 C6:3 Bb5:2 F5:8 | E6:3 D6:3 C6:2 G5:8 | E6:6 D6:2 C#6:8", 0.9),
  ...melody(28, REPLY, 0.55).map((note) => ({ ...note, pitch: note.pitch + 12 })),
  ...melody(37, "F5:3 D5:3 Bb4:2 D5:8 | G5:3 F5:3 D5:2 Bb4:4 E5:4 | D5:16", 0.8),
];

export const PAD: Note[] = CHORDS.flatMap(({ root, voices }, bar) => {
  const isClimax = bar >= 24 && bar <= 36;
  const pitches = [root + 12, ...voices, ...(isClimax ? voices.slice(1, 3).map((pitch) => pitch + 12) : [])];
  return pitches.map((pitch) => ({ step: bar * STEPS_PER_BAR, steps: STEPS_PER_BAR, pitch, velocity: 1 }));
});

/** Places in the chord, counting on into the octave above. It climbs in threes against the beat, as the hook does. */
const FIGURE = [0, 2, 3, 1, 3, 5, 2, 4, 0, 2, 3, 1, 3, 6, 5, 4];

export const ARPEGGIO: Note[] = rhythm(bars(4, 38), "9669 6696 9669 6686").map((hit) => {
  const place = FIGURE[hit.step % STEPS_PER_BAR] ?? 0;
  const pitch = (chordAt(hit.step).voices[place % 3] ?? 0) + 12 * Math.floor(place / 3);
  return { ...hit, pitch, steps: 1 };
});

function onRoot(hits: Hit[], steps: number, octaves = 0): Note[] {
  return hits.map((hit) => ({ ...hit, steps, pitch: chordAt(hit.step).root + 12 * octaves }));
}

export const BASS: Note[] = [
  ...onRoot(rhythm(bars(6, 7), "3.3. 3.3. 4.4. 4.4."), 1.5),
  ...onRoot(rhythm(bars(8, 11), "7.9. 7.9. 7.9. 7.9."), 1.7),
  ...onRoot(rhythm(bars(12, 19), "7.98 7.98 7.98 7.9."), 0.9),
  ...onRoot(rhythm(bars(12, 19), ".... .... .... ...8"), 0.9, 1),
  ...onRoot(rhythm([20, 21, 22], "3"), 15.5),
  ...onRoot(rhythm([23], "3.3. 4.4. 5566 ...."), 0.9),
  ...onRoot(rhythm(bars(24, 35), "88.9 88.9 88.9 88.9"), 0.9),
  ...onRoot(rhythm(bars(24, 35), "..9. ..9. ..9. ..9."), 0.9, 1),
  ...onRoot(rhythm([36], "5"), 15.5),
  ...onRoot(rhythm([37, 38], "2"), 15.5),
];

const DRUM_BARS = [...bars(8, 19), ...bars(24, 35)];

export const KICKS: Hit[] = [...rhythm(DRUM_BARS, "9999"), ...rhythm([36], "9")];
export const CLAPS: Hit[] = [...rhythm(DRUM_BARS, ".9.9"), ...rhythm([36], "9")];
export const CLOSED_HATS: Hit[] = [
  ...rhythm(bars(6, 7), "..4. ..4. ..5. ..5."),
  ...rhythm(bars(8, 11), "3.9. 3.9. 3.9. 3.95"),
  ...rhythm([...bars(12, 19), ...bars(24, 35)], "6495 6495 6495 6497"),
];
export const OPEN_HATS: Hit[] = [...rhythm(bars(16, 19), ".6.6.6.6"), ...rhythm(bars(24, 35), ".9.9.9.9")];
export const SNARES: Hit[] = [
  ...rhythm([7], "2.2. 3.3. 4455 6789"),
  ...rhythm([11, 27], ".... .... .... .468"),
  ...rhythm([15, 31], ".... ...4 .5.. ...."),
  ...rhythm([34], "2.2. 3.3. 3.4. 4.4."),
  ...rhythm([35], "4.4.5.5. 5.6.6.6. 56565767 68787989"),
];
export const TOMS: Note[] = [15, 19, 31, 35].flatMap((bar) => melody(bar, "-:10 A3:1 A3:1 E3:1 E3:1 A2:1 A2:1"));
export const CRASHES: Hit[] = rhythm([8, 16, 24, 28, 32, 36], "9");
export const IMPACTS: Hit[] = [...rhythm([8], "5"), ...rhythm([24], "7"), ...rhythm([36], "9")];

/** Each ends on the first beat of bar `into`. */
export const RISERS = [
  { into: 8, bars: 2, velocity: 0.7 },
  { into: 16, bars: 1, velocity: 0.6 },
  { into: 24, bars: 4, velocity: 1 },
  { into: 32, bars: 1, velocity: 0.6 },
  { into: 36, bars: 2, velocity: 0.9 },
];
