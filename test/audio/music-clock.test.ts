import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { openMusicClock } from "../../src/audio/music-clock.ts";
import { HEADLESS_SDL } from "../../src/support/sdl.ts";
import { eventually } from "../support/eventually.ts";
import { describeWith } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { synthesize } from "./synthesize.ts";

const music = synthesize(2.25, (t) => (t * 8000 + 1) / 32767, 8000);

async function openOnDisk(path: string) {
  Object.assign(process.env, HEADLESS_SDL, { SDL_AUDIODRIVER: "disk", SDL_DISKAUDIOFILE: path });
  const reports: string[] = [];
  const report = (message: string) => reports.push(message);
  const clock = await openMusicClock({ music, offset: 0.5, audio: { kind: "sdl", frames: 200 }, report });
  onTestFinished(() => clock.close());
  const reach = (seconds: number) => eventually(() => expect(clock.now()).toBeGreaterThan(seconds));
  return { clock, reports, reach };
}

describeWith([sdl], "music through SDL's disk driver", () => {
  it("plays from the sought time, unbroken by a busy thread, and never runs ahead of the device", async () => {
    const path = join(temporaryFolder(), "played.raw");
    const { clock, reports, reach } = await openOnDisk(path);
    clock.seek(1);
    clock.setPaused(false);
    await reach(1.1);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    // The rest of the music is queued at once, so it is whole however late this thread comes back.
    await reach(1.95);
    clock.setPaused(true);
    clock.close();

    const samples = new Int16Array(new Uint8Array(readFileSync(path)).buffer);
    const played = samples.slice(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);
    expect(played).toEqual(music.samples.slice(12000));
    expect(reports).toEqual([]);
  });

  it("says so and plays on when no device opens", async () => {
    const { clock, reports, reach } = await openOnDisk(join(temporaryFolder(), "no", "device"));
    expect(reports).toEqual([expect.stringContaining("Playing without sound")]);
    clock.setPaused(false);
    await reach(0.02);
  });
});
