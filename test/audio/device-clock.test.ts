import { describe, expect, it, onTestFinished } from "vitest";
import { DeviceClock } from "../../src/audio/device-clock.ts";
import { WallClock } from "../../src/rkt/clock.ts";
import { synthesize } from "./synthesize.ts";

const RATE = 8000;
const FRAME = 1 / 60;
const music = synthesize(4, (t) => (t * RATE + 1) / 32767, RATE);

/** A device in simulated time that takes a buffer at a time, at a speed of its own. Sample n of the music is n + 1. */
function simulate({ frames = 256, speed = 1, offset = 0 } = {}) {
  let time = 0;
  let nextTake = 0.003;
  let queue = Buffer.alloc(0);
  const heard: number[] = [];
  const reports: string[] = [];
  const device = {
    closed: false,
    stalled: false,
    get queued() {
      return queue.length;
    },
    enqueue: (bytes: Buffer) => {
      queue = Buffer.concat([queue, bytes]);
    },
    clearQueue: () => {
      queue = Buffer.alloc(0);
    },
    play() {},
    close() {
      this.closed = true;
    },
  };
  const report = (message: string) => reports.push(message);
  const clock = new DeviceClock({ device, frames, music, offset, report, realTime: () => time });
  onTestFinished(() => clock.close());
  const wait = (seconds: number) => {
    time += seconds;
    for (; nextTake <= time; nextTake += frames / RATE / speed) {
      if (device.stalled) continue;
      for (let at = 0; at < Math.min(queue.length, frames * 2); at += 2) heard.push(queue.readInt16LE(at));
      queue = queue.subarray(frames * 2);
    }
  };
  const play = (seconds: number) =>
    Array.from({ length: Math.round(seconds / FRAME) }, () => {
      wait(FRAME);
      return clock.now();
    });
  const heardSeconds = () => heard.length / RATE - (nextTake - time) * speed;
  return { clock, device, heard, reports, wait, play, heardSeconds };
}

describe("the device's clock", () => {
  it.each([
    [64, 1],
    [256, 1.002],
    [256, 0.97],
    [2048, 1.0001],
  ])("moves evenly and does not drift in five minutes: buffer %i, device speed %f", (frames, speed) => {
    const { clock, play, heardSeconds } = simulate({ frames, speed });
    clock.setPaused(false);
    play(5);
    const times = play(295);
    const unevenness = times.slice(1).map((time, i) => Math.abs(time - times[i]! - FRAME * speed));
    expect(Math.max(...unevenness)).toBeLessThan(0.001);
    expect(Math.abs(clock.now() - heardSeconds())).toBeLessThan(FRAME / 2);
  });

  it.each([-0.5, 0, 1.25])("plays the music unbroken at offset %f, with silence around it", (offset) => {
    const { clock, play, heard } = simulate({ offset });
    clock.setPaused(false);
    expect(play(6).at(-1)).toBeCloseTo(6, 1);
    expect(heard).toEqual(heard.map((_, i) => music.samples[i + offset * RATE] ?? 0));
  });

  it("is silent and exact while paused, and resumes from there", () => {
    const { clock, play, heard } = simulate();
    expect([clock.paused, ...play(FRAME)]).toEqual([true, 0]);
    clock.setPaused(false);
    play(1);
    clock.setPaused(true);
    clock.seek(2.1);
    heard.length = 0;
    expect(new Set(play(1))).toEqual(new Set([2.1]));
    expect(heard).toEqual([]);
    clock.setPaused(false);
    expect(Math.min(...play(0.5))).toBeGreaterThanOrEqual(2.1);
    expect(heard[0]).toBe(2.1 * RATE + 1);
  });

  it.each([0.2, 5])("stays with the sound after the main thread was busy for %f s", (busy) => {
    const { clock, play, wait, heard, heardSeconds } = simulate();
    clock.setPaused(false);
    play(0.5);
    wait(busy);
    play(busy < 1 ? FRAME : 1);
    expect(Math.abs(clock.now() - heardSeconds())).toBeLessThan(FRAME);
    if (busy < 1) expect(heard.length / RATE).toBeGreaterThan(0.7);
  });

  it.each(["closed", "stalled"] as const)("says so once and plays on when the device is %s", (fault) => {
    const { clock, device, play, reports } = simulate();
    clock.setPaused(false);
    const times = play(1);
    device[fault] = true;
    times.push(...play(6));
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(clock.now()).toBeGreaterThan(3.5);
    expect(reports).toEqual([expect.stringContaining("without sound")]);
    clock.setPaused(true);
    clock.seek(9);
    expect(play(FRAME)).toEqual([9]);
  });
});

describe("the wall clock", () => {
  it("starts paused, and counts only while it plays", () => {
    let time = 100;
    const clock = new WallClock(() => time);
    time += 5;
    expect(clock.now()).toBe(0);
    clock.setPaused(false);
    time += 2;
    expect(clock.now()).toBe(2);
    clock.seek(10);
    time += 1;
    clock.setPaused(true);
    time += 1;
    expect(clock.now()).toBe(11);
  });
});
