import type { Curve } from "./effects.ts";
import type { Instrument } from "./instruments.ts";
import { type Hit, type Note, STEPS_PER_BAR } from "./notation.ts";
import { mixInto, SAMPLE_RATE, type Sound, silence } from "./sound.ts";

type ByBar = Readonly<Record<number, number>>;

function inOrder(values: ByBar): { bar: number; value: number }[] {
  return Object.entries(values)
    .map(([bar, value]) => ({ bar: Number(bar), value }))
    .sort((a, b) => a.bar - b.bar);
}

/** Lays a score out in samples, at a tempo that may change. */
export class Arrangement {
  readonly #tempi: ReturnType<typeof inOrder>;
  readonly #length: number;

  /** `tempi` has the beats a minute from each bar on, starting with bar 0. */
  constructor(bars: number, tempi: ByBar) {
    this.#tempi = inOrder(tempi);
    this.#length = this.sampleAt(bars * STEPS_PER_BAR);
  }

  #exactSampleAt(step: number): number {
    let sample = 0;
    for (const [i, { bar, value: bpm }] of this.#tempi.entries()) {
      const end = Math.min(step, (this.#tempi[i + 1]?.bar ?? Infinity) * STEPS_PER_BAR);
      sample += Math.max(0, end - bar * STEPS_PER_BAR) * ((SAMPLE_RATE * 60) / bpm / (STEPS_PER_BAR / 4));
    }
    return sample;
  }

  sampleAt(step: number): number {
    return Math.round(this.#exactSampleAt(step));
  }

  secondsOf(step: number, steps: number): number {
    return (this.#exactSampleAt(step + steps) - this.#exactSampleAt(step)) / SAMPLE_RATE;
  }

  /** Silence as long as the piece. */
  track(): Sound {
    return silence(this.#length);
  }

  /** Straight lines between values at bars. */
  automate(values: ByBar): Curve {
    const points = inOrder(values).map(({ bar, value }) => ({ at: this.#exactSampleAt(bar * STEPS_PER_BAR), value }));
    return (sample) => {
      let previous = points[0];
      for (const next of points) {
        if (previous && sample < next.at) {
          const progress = next === previous ? 0 : (sample - previous.at) / (next.at - previous.at);
          return previous.value + (next.value - previous.value) * progress;
        }
        previous = next;
      }
      return previous?.value ?? 0;
    };
  }

  play(track: Sound, instrument: Instrument, notes: readonly Note[], gain: number, pan = 0): Sound {
    const heard = new Map<string, Sound>();
    for (const { pitch, steps, step, velocity } of notes) {
      const seconds = this.secondsOf(step, steps);
      const key = `${pitch} ${seconds.toFixed(3)}`;
      const sound = heard.get(key) ?? instrument(pitch, seconds);
      heard.set(key, sound);
      mixInto(track, sound, this.sampleAt(step), gain * velocity, pan);
    }
    return track;
  }

  strike(track: Sound, sound: Sound, hits: readonly Hit[], gain: number, pan = 0): void {
    for (const { step, velocity } of hits) mixInto(track, sound, this.sampleAt(step), gain * velocity, pan);
  }
}
