import { cosTurns, type ModuleContext, mixSeed, random, type Step, sinTurns } from "tapline";
import kernel from "./kernel.gen.ts";
import { AGE, FLOATS_A_SPARK, X, Y, Z } from "./sort.kernel.gen.ts";
import { SparkIndex, type Visitor } from "./spark-index.ts";
import { EMBER, Sparks } from "./sparks.ts";

export const ROCKETS = 100;
/** Seconds from a launch to its burst. */
export const CLIMB = 1.3;
/** Seconds for which a burst pushes the sparks within its `BLAST_RADIUS`. */
const BLAST = 0.25;
const BLAST_RADIUS = 0.75;
const EMBERS_A_SECOND = 120;
/** The mean of the kinds of burst. */
export const USUAL_SPARKS = 270;
/** The ring has room for this many sparks, or for the sparks of this many bursts. */
const LEAST_CAPACITY = 16384;
const BURSTS_AT_ONCE = 16;
const GROUND = -1.25;
const GOLDEN = 0.6180339887;

/** A rocket's numbers. `wait` is the share of a round of all rockets until its launch; `age` is the time since. */
export const Rocket = { x: 0, y: 1, z: 2, wait: 3, age: 4, launch: 5, length: 6 } as const;

/** The rockets, the sparks that they shed and an index of where they are. */
export class Fireworks {
  readonly sparks: Sparks;
  readonly index: SparkIndex;
  private readonly rockets: Float32Array;
  private readonly seed: number;
  /** How many times the usual sparks a burst has. */
  private readonly plenty: number;

  constructor(context: ModuleContext, sparksInBurst: number) {
    this.seed = context.seed;
    this.plenty = sparksInBurst / USUAL_SPARKS;
    const capacity = Math.max(LEAST_CAPACITY, 1 << (32 - Math.clz32(BURSTS_AT_ONCE * sparksInBurst - 1)));
    this.index = new SparkIndex(context, capacity);
    this.sparks = new Sparks(context.state.floats(FLOATS_A_SPARK * capacity), context.state.ints(2));
    this.rockets = context.state.floats(ROCKETS * Rocket.length);
    for (let rocket = 0; rocket < ROCKETS; rocket++) {
      this.set(rocket, Rocket.wait, (rocket + random(this.seed, rocket)) / ROCKETS);
      this.set(rocket, Rocket.age, 100);
      this.set(rocket, Rocket.launch, rocket - ROCKETS);
    }
  }

  get(rocket: number, field: number): number {
    return this.rockets[rocket * Rocket.length + field] ?? 0;
  }

  /** Which of the four colours a rocket bursts in. */
  tintOf(rocket: number): number {
    return this.get(rocket, Rocket.launch) & 3;
  }

  isBlasting(rocket: number): boolean {
    const age = this.get(rocket, Rocket.age);
    return age >= CLIMB && age < CLIMB + BLAST;
  }

  /** Visits the leaves of the index that a rocket's burst reaches. */
  searchAround(rocket: number, visit: Visitor): void {
    const x = this.get(rocket, Rocket.x);
    this.index.search(x, this.get(rocket, Rocket.y), this.get(rocket, Rocket.z), BLAST_RADIUS, visit);
  }

  /** Whether a rocket's burst pushes a spark. It does not push its own. */
  reaches(rocket: number, place: number): boolean {
    const { sparks } = this;
    const x = sparks.get(X, place) - this.get(rocket, Rocket.x);
    const y = sparks.get(Y, place) - this.get(rocket, Rocket.y);
    const z = sparks.get(Z, place) - this.get(rocket, Rocket.z);
    return x * x + y * y + z * z < BLAST_RADIUS ** 2 && sparks.get(AGE, place) > BLAST;
  }

  step(step: Step, seconds: number, launches: number, power: number, push: number): void {
    const { seed } = step;
    for (let rocket = 0; rocket < ROCKETS; rocket++) {
      const before = this.get(rocket, Rocket.age);
      const wait = this.get(rocket, Rocket.wait) - (launches * seconds) / ROCKETS;
      const launching = wait <= 0 && before >= CLIMB + BLAST;
      this.set(rocket, Rocket.wait, launching ? wait + 1 : Math.max(wait, -0.5));
      this.set(rocket, Rocket.age, launching ? 0 : before + seconds);
      if (launching) this.set(rocket, Rocket.launch, this.get(rocket, Rocket.launch) + ROCKETS);
      if (this.get(rocket, Rocket.age) < CLIMB) this.climb(rocket, mixSeed(seed, rocket), seconds);
      else if (before < CLIMB) this.burst(rocket, mixSeed(seed, rocket), power);
      if (push !== 0 && this.isBlasting(rocket)) this.blast(step, rocket, push * seconds);
    }
    this.sparks.trim();
  }

  private set(rocket: number, field: number, value: number): void {
    this.rockets[rocket * Rocket.length + field] = value;
  }

  /** Moves a rocket up. It slows evenly to a stop, and successive launches are spread across the sky. */
  private climb(rocket: number, seed: number, seconds: number): void {
    const launch = this.get(rocket, Rocket.launch);
    const own = mixSeed(this.seed, launch);
    const age = this.get(rocket, Rocket.age);
    const share = age / CLIMB;
    const lean = (0.55 + 0.45 * share) * (0.45 + 1.05 * Math.sqrt(random(own, 0)));
    const x = lean * cosTurns(launch * GOLDEN);
    const y = GROUND + (0.95 + 0.85 * random(own, 1)) * share * (2 - share);
    const z = lean * sinTurns(launch * GOLDEN);
    this.set(rocket, Rocket.x, x);
    this.set(rocket, Rocket.y, y);
    this.set(rocket, Rocket.z, z);
    // Embers are shed by the clock rather than by the step, or slow motion would fill the ring with them.
    const embers = Math.floor(age * EMBERS_A_SECOND) - Math.floor((age - seconds) * EMBERS_A_SECOND);
    for (let nth = 0; nth < embers; nth++) {
      const life = 0.4 + 0.7 * random(seed, 4 * nth);
      const rise = (0.2 + 0.7 * random(seed, 4 * nth + 1)) * (1 - share);
      const vx = 0.14 * (random(seed, 4 * nth + 2) - 0.5);
      this.sparks.add(x, y, z, life, EMBER, vx, rise, 0.14 * (random(seed, 4 * nth + 3) - 0.5));
    }
  }

  /** A ball of sparks: plain, with a heart of another colour, or inside a ring. */
  private burst(rocket: number, seed: number, power: number): void {
    const tint = this.tintOf(rocket);
    const speed = power * (0.8 + 0.6 * random(seed, -1));
    const kind = random(seed, -2);
    if (kind < 0.25) {
      this.shell(rocket, seed, 90, 1.15 * speed, 0, tint);
      this.shell(rocket, seed + 1, 130, 0.6 * speed, 1, (tint + 2) & 3);
    } else {
      this.shell(rocket, seed, 240, speed, 1, tint);
      if (kind < 0.65) this.shell(rocket, seed + 1, 90, 0.45 * speed, 1, (tint + 1) & 3);
    }
  }

  /** Sparks spread evenly over a sphere, or with a `roundness` of 0 over its equator. */
  private shell(rocket: number, seed: number, usual: number, speed: number, roundness: number, tint: number): void {
    const count = Math.ceil(usual * this.plenty);
    const pitch = 0.05 + 0.15 * random(seed, -3);
    const roll = random(seed, -4);
    const life = 2.1 + 0.8 * random(seed, -5);
    for (let spark = 0; spark < count; spark++) {
      const height = roundness * ((2 * (spark + random(seed, 4 * spark))) / count - 1);
      const around = spark * GOLDEN + 0.04 * roundness * random(seed, 4 * spark + 1);
      const girth = Math.sqrt(1 - height * height);
      const side = girth * cosTurns(around);
      const depth = girth * sinTurns(around);
      const up = height * cosTurns(pitch) - depth * sinTurns(pitch);
      const pace = speed * (1 - (0.04 + 0.14 * roundness) * random(seed, 4 * spark + 2));
      this.sparks.add(
        this.get(rocket, Rocket.x),
        this.get(rocket, Rocket.y),
        this.get(rocket, Rocket.z),
        life * (0.75 + 0.25 * random(seed, 4 * spark + 3)),
        tint,
        pace * (side * cosTurns(roll) - up * sinTurns(roll)),
        pace * (side * sinTurns(roll) + up * cosTurns(roll)),
        pace * (height * sinTurns(pitch) + depth * cosTurns(pitch)),
      );
    }
  }

  private blast(step: Step, rocket: number, strength: number): void {
    const { fields, capacity, first, groups } = this.sparks;
    const center = this.rockets.subarray(rocket * Rocket.length);
    step.compute(kernel.blast, groups, fields, capacity, first, center, BLAST_RADIUS, BLAST, strength);
  }
}
