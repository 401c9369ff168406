// "Umbra", in A minor, ending in the major. Bars count from 0:
// 0 day, 4 slow drums, 10 the light goes, 12 totality, 16 theme, 22 greetings, 28 climax, 32 day again.
import { bars, type Chord, chord, type Hit, melody, type Note, rhythm, STEPS_PER_BAR } from "../../synth/notation.ts";

export const BARS = 36;
const TOTALITY = 12;
const SUNRISE = 32;
/** A dotted eighth at 90 is a beat at 120, so the day's cross-rhythm becomes the night's pulse. */
export const TEMPI = { 0: 90, [TOTALITY]: 120, [SUNRISE]: 90 };

const F = chord("F1", "A3 C4 E4 G4");
const G = chord("G1", "G3 B3 D4 A4");
const Am = chord("A1", "A3 C4 E4 B4");
const Em = chord("E1", "G3 B3 E4 G4");
const Dm = chord("D2", "A3 D4 F4 A4");
const C = chord("C2", "G3 C4 E4 G4");
const Esus = chord("E1", "A3 B3 E4 A4");
const E = chord("E1", "Ab3 B3 E4 B4");
const A = chord("A1", "A3 C#4 E4 B4");

const CHORDS = [
  [F, F, Am, G],
  [F, G, Am, Em],
  [Dm, F, Esus, E],
  [Am, F, C, G],
  [Am, F, Dm, Em],
  [F, G],
  [Am, F, C, G, Dm, E],
  [Am, F, Dm, E],
  [F, G, A, A],
].flat();

function chordAt(step: number): Chord {
  return CHORDS[Math.floor(step / STEPS_PER_BAR)] ?? A;
}

/** Gives each hit of a bar the next place in the chord. Places count on into the octave above. */
function broken(inBars: number[], pattern: string, places: number[]): Note[] {
  return rhythm(inBars, pattern).map((hit, i) => {
    const place = places[i % places.length] ?? 0;
    return { ...hit, steps: 1, pitch: (chordAt(hit.step).voices[place % 4] ?? 0) + 12 * Math.floor(place / 4) };
  });
}

function onRoot(inBars: number[], pattern: string, steps: number): Note[] {
  return rhythm(inBars, pattern).map((hit) => ({ ...hit, steps, pitch: chordAt(hit.step).root }));
}

const DRIVING = [...bars(12, 21), ...bars(28, 31)];

export const CHOIR: Note[] = CHORDS.slice(0, -1).flatMap(({ root, voices }, bar) =>
  [root + 12, ...voices].map((pitch) => ({
    step: bar * STEPS_PER_BAR,
    steps: bar === BARS - 2 ? 24 : STEPS_PER_BAR,
    pitch,
    velocity: 1,
  })),
);

export const STRINGS: Note[] = CHOIR.filter(({ step }) => DRIVING.includes(step / STEPS_PER_BAR));

export const KALIMBA: Note[] = [
  ...broken([...bars(0, 9), ...bars(32, 33)], "9..6 ..7. .6.. 8.5.", [4, 2, 5, 3, 6, 5]),
  ...broken(bars(4, 9), "..3. 4..3 ...4 .3.3", [0, 1, 2, 1, 0, 3]),
  ...broken(bars(20, 27), "9..6 ..7. .6.. 8.5.", [4, 6, 5, 7, 6, 5]),
  ...melody(34, "A4:3 C#5:3 E5:3 B5:3 C#6:4 | A5:8", 0.8),
];

export const PLUCK: Note[] = broken(
  [...bars(14, 21), ...bars(26, 31)],
  "9557 5585 5755 8565",
  [0, 2, 4, 1, 2, 5, 3, 6],
);

const THEME = "E5:6 A5:6 B5:4 | C6:6 B5:2 A5:4 E5:4 | F5:6 A5:6 D6:4";

export const FLUTE: Note[] = [
  ...melody(2, "E5:6 A5:6 B5:4 | D5:14", 0.6),
  ...melody(6, "E5:6 A5:6 B5:4 | G5:6 E5:8 -:2 | F5:6 A5:6 D6:4 | C6:6 A5:10 | B5:16", 0.8),
  ...melody(22, "C6:12 B5:4 | A5:14 -:2 | G5:6 E5:6 G5:4 | D5:14 -:2 | F5:6 A5:6 D6:4 | B5:14", 0.9),
  ...melody(32, "C6:6 B5:2 A5:4 E5:4 | D5:6 G5:6 B5:4 | A5:20", 0.8),
];

export const LEAD: Note[] = [
  ...melody(16, `${THEME} | B5:6 G5:6 E5:4 | A5:6 C6:6 E6:4 | D6:6 B5:10`, 0.85),
  ...melody(28, `${THEME} | E6:6 D6:2 B5:4 Ab5:2`),
];

export const DRONE: Note[] = [
  ...onRoot([...bars(4, 10), ...bars(22, 25), 32, 33], "9", 15.5),
  ...onRoot([2, 3, 34], "5", 15.5),
];
export const BASS: Note[] = onRoot([...DRIVING, 26, 27], "..97 ..97 ..97 .797", 0.9);

/** Ten dotted eighths that count in the night's tempo. */
const COUNT_IN: Hit[] = bars(1, 10).map((i) => ({ step: TOTALITY * STEPS_PER_BAR - 3 * i, velocity: 1 - i / 16 }));

export const KICKS: Hit[] = [
  ...rhythm(bars(4, 9), "7... ..5. .... ...."),
  ...rhythm(DRIVING, "9999"),
  ...rhythm(bars(22, 25), "8... ..6. .... ...."),
  ...rhythm([26], "7777"),
  ...rhythm([27], "888."),
  ...rhythm([SUNRISE], "9"),
];
export const TOMS: Note[] = [
  ...COUNT_IN.map((hit) => ({ ...hit, pitch: 40, steps: 1 })),
  ...[15, 21, 31].flatMap((bar) => melody(bar, "-:10 E3:2 C3:1 C3:1 A2:1 E2:1", 0.8)),
];
export const CLAPS: Hit[] = [...rhythm([...bars(6, 9), ...bars(22, 25)], "..6."), ...rhythm(DRIVING, ".9.9")];
export const SHAKER: Hit[] = [
  ...rhythm([...bars(4, 9), ...bars(22, 27)], "3.52 3.52 3.52 3252"),
  ...rhythm(DRIVING, "5394 5394 5394 5396"),
];
export const OPEN_HATS: Hit[] = rhythm([...bars(16, 21), ...bars(28, 31)], ".9.9.9.9");
export const SNARES: Hit[] = [...rhythm([27], "3.3. 4455 6789 ...."), ...rhythm([31], "4.4. 5.5. 6677 8899")];
export const CRASHES: Hit[] = [...rhythm([2, 4, 8, 22], "3"), ...rhythm([12, 16, 20, 28, 30, 32], "9")];
export const IMPACTS: Hit[] = rhythm([TOTALITY, 28, SUNRISE], "9");

/** Each ends on the first beat of bar `into`. */
export const RISERS = [
  { into: 2, bars: 0.5, velocity: 0.25 },
  { into: 12, bars: 2, velocity: 0.8 },
  { into: 16, bars: 1, velocity: 0.5 },
  { into: 28, bars: 2, velocity: 0.9 },
  { into: 32, bars: 2, velocity: 1 },
];
