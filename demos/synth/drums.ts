import { Filter } from "./filter.ts";
import { hertz, Noise, Saw, TURN } from "./oscillators.ts";
import { mono, SAMPLE_RATE, type Sound, stereo, synthesize } from "./sound.ts";

/** A sine that drops in pitch to `frequency`, from `excess` Hz above it. */
function thump(time: number, frequency: number, excess: number, speed: number): number {
  return Math.sin(TURN * (frequency * time + (excess / speed) * (1 - Math.exp(-time * speed))));
}

/** Tuned to A, the key's fifth. */
export function kick(): Sound {
  const [noise, filter] = [new Noise(1), new Filter(3200)];
  return mono(
    synthesize(0.3, (time) => {
      const body = thump(time, 55, 260, 55) * Math.exp(-((time / 0.14) ** 2));
      return 0.9 * Math.tanh(1.7 * body) + 0.7 * filter.bandPass(noise.next()) * Math.exp(-time * 220);
    }),
  );
}

/** Three quick slaps and a tail, over a snare's body. */
export function clap(): Sound {
  return stereo((side) => {
    const [shared, own] = [new Noise(2), new Noise(3 + side)];
    const [slap, air] = [new Filter(1400, 1.1), new Filter(5500, 0.8)];
    return synthesize(0.35, (time) => {
      const level = time < 0.02 ? Math.exp(-(time % 0.01) * 220) : Math.exp(-(time - 0.02) * 17);
      const noise = shared.next() + 0.6 * own.next();
      const body = 0.45 * thump(time, 185, 90, 60) * Math.exp(-time * 28);
      return Math.tanh((2.4 * slap.bandPass(noise) + 0.7 * air.bandPass(noise)) * level + body);
    });
  });
}

export function snare(): Sound {
  const [noise, filter] = [new Noise(5), new Filter(3000, 0.5)];
  return mono(
    synthesize(0.2, (time) => {
      const body = 0.5 * thump(time, 220, 120, 70) * Math.exp(-time * 38);
      return body + 1.1 * filter.bandPass(noise.next()) * Math.exp(-time * 26);
    }),
  );
}

export function tom(pitch: number): Sound {
  const [noise, filter] = [new Noise(pitch), new Filter(2000)];
  const frequency = hertz(pitch);
  return mono(
    synthesize(0.45, (time) => {
      const stick = 0.6 * filter.bandPass(noise.next()) * Math.exp(-time * 50);
      return Math.tanh(1.3 * thump(time, frequency, frequency * 0.9, 24) * Math.exp(-time * 11)) + stick;
    }),
  );
}

/** Noise with clashing partials. `decay` is how many seconds it takes to fall by two thirds. */
function cymbal(seed: number, lowest: number, decay: number): Float32Array {
  const noise = new Noise(seed);
  const partials = [317, 463, 587, 739, 853, 1091].map((frequency) => ({
    frequency: frequency + seed,
    saw: new Saw(0),
  }));
  const [highPass, lowPass] = [new Filter(lowest), new Filter(16_000)];
  return synthesize(decay * 6, (time) => {
    let metal = 0;
    for (const { saw, frequency } of partials) metal += saw.next(frequency);
    lowPass.tune(7000 + 7000 / (1 + time * 2));
    return lowPass.lowPass(highPass.highPass(noise.next() + 0.6 * metal)) * Math.exp(-time / decay);
  });
}

export function closedHat(): Sound {
  return mono(cymbal(6, 7500, 0.018));
}

export function openHat(): Sound {
  return mono(cymbal(7, 6500, 0.065));
}

export function crash(): Sound {
  return stereo((side) => cymbal(8 + side * 29, 3200, 0.65));
}

/** The low boom under the biggest crashes. It settles on D. */
export function impact(): Sound {
  const [noise, filter] = [new Noise(10), new Filter(500)];
  return mono(
    synthesize(2.6, (time) => {
      const rumble = 2 * filter.lowPass(noise.next()) * Math.exp(-time * 5);
      return thump(time, hertz(26), 70, 7) * Math.exp(-time * 2) + rumble;
    }),
  );
}

/** Noise that climbs and swells until it is cut off, trembling faster and faster. */
export function riser(seconds: number): Sound {
  return stereo((side) => {
    const [noise, filter] = [new Noise(11 + side), new Filter(300, 2)];
    let tremble = side / 2;
    return synthesize(seconds, (time) => {
      const progress = time / seconds;
      tremble += (3 + 13 * progress) / SAMPLE_RATE;
      const level = progress ** 1.6 * (0.85 + 0.15 * Math.sin(TURN * tremble));
      return filter.tune(350 * Math.exp(progress * 3.1)).bandPass(noise.next()) * level;
    });
  });
}
