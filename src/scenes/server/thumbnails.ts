import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../module/context.ts";
import { reachableFrom } from "../../module/links.ts";
import { Sequencer } from "../../rkt/sequencer.ts";
import { trackOf } from "../../rkt/track-name.ts";
import { messageOf } from "../../support/errors.ts";
import type { JpegEncoder } from "../../web/jpeg-encoder.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { sameItems } from "./feeds.ts";

const SIZE = { width: 320, height: 180 };
const CATCH_UP_MILLISECONDS = 2;
const IDLE_MILLISECONDS = 100;
/** The rest after a piece of work is this many times its length, which leaves most of the time to playback. */
const REST_FACTOR = 8;
const LONGEST_REST_MILLISECONDS = 200;
/** A long scene is pictured no later than this, since its simulations must run that far. */
const LATEST_SECONDS = 4;
const UNPLACED_SECONDS = 1.5;

interface Thumbnail {
  readonly inputs: readonly unknown[];
  readonly version: string;
  readonly jpeg: Buffer;
}

/** Pictures each scene on a stage of its own, one at a time, so the live scenes' simulations are never touched. */
export class Thumbnails {
  /** Grows with each change of `versions`. */
  revision = 0;
  private readonly made = new Map<number, Thumbnail>();
  private wanted = false;
  private running = false;

  constructor(private readonly host: ScenesHost) {}

  versions(): Record<number, string> {
    return Object.fromEntries(Array.from(this.made, ([slot, { version }]) => [slot, version]));
  }

  jpegOf(slot: number): Buffer | undefined {
    return this.made.get(slot)?.jpeg;
  }

  setEnabled(enabled: boolean): void {
    this.wanted = enabled;
    if (enabled && !this.running) void this.run();
  }

  private async run(): Promise<void> {
    const { sequencer, report } = this.host;
    this.running = true;
    try {
      const encoder = new (await import("../../web/jpeg-encoder.ts")).JpegEncoder({ quality: 82 });
      for (let seen: number | undefined; this.wanted; await sleep(IDLE_MILLISECONDS)) {
        if (seen === sequencer.revision) continue;
        seen = sequencer.revision;
        for (const slot of this.made.keys()) if (!sequencer.scenes.has(slot) && this.made.delete(slot)) this.revision++;
        for (const slot of this.host.session.scenes.keys()) if (this.wanted) await this.refresh(slot, encoder);
        // A pass that was cut short must be made again if a client comes back before the loop ends.
        if (!this.wanted) seen = undefined;
      }
    } catch (error) {
      report(`The web client has no thumbnails: ${messageOf(error)}`);
    }
    this.running = false;
  }

  private async refresh(slot: number, encoder: JpegEncoder): Promise<void> {
    const live = this.host.sequencer;
    const scene = live.scenes.get(slot);
    if (!scene) return;
    const reached = reachableFrom(scene);
    const needed = this.scenesAround(reached);
    const seconds = this.momentOf(slot);
    const keyed = [...reached].flatMap(({ pipes }) => pipes.map((pipe) => live.tracks.find(trackOf(pipe))));
    const revisions = keyed.reduce((sum, track) => sum + (track?.revision ?? 0), 0);
    const inputs = [seconds, live.stream.environment, revisions, ...needed.values()];
    if (sameItems(inputs, this.made.get(slot)?.inputs)) return;

    const { renderer, stream } = live.stage;
    const stage = live.stage.backstage();
    const copy = new Sequencer(stage, live.tracks, live.tempo);
    stage.stream.environment = stream.environment;
    if (seconds === undefined) copy.pinned = slot;
    const picture = renderer.createPicture(SIZE);
    try {
      copy.setScenes(new Map(Array.from(needed, ([other, { setup }]) => [other, setup])));
      for (let done = false; !done; ) {
        if (!this.wanted || live.scenes.get(slot) !== scene) return;
        const began = performance.now();
        const outcome = stage.draw(picture, seconds ?? UNPLACED_SECONDS, copy.record, {
          budget: CATCH_UP_MILLISECONDS,
        });
        done = !outcome.loading && outcome.progress === 1;
        const rest = this.host.player.clock.paused ? 0 : (performance.now() - began) * REST_FACTOR;
        await sleep(Math.min(LONGEST_REST_MILLISECONDS, 5 + rest));
      }
      encoder.keep(picture);
    } finally {
      copy.setScenes(new Map());
      renderer.releasePicture(picture);
    }
    const jpeg = await encoder.encode();
    // The time keeps a page that outlives the demo from mistaking a new picture for one that it has.
    this.made.set(slot, { inputs, jpeg, version: `${Date.now().toString(36)}-${++this.revision}` });
  }

  /** The scenes that hold any of these contexts, and the backdrops. */
  private scenesAround(contexts: ReadonlySet<Context>): Map<number, Context> {
    const roots = new Set<Context>();
    for (let context of contexts) {
      while (context.parent) context = context.parent;
      roots.add(context);
    }
    return new Map([...this.host.sequencer.scenes].filter(([, scene]) => roots.has(scene) || scene.module.backdrop));
  }

  /** The middle of the scene's first span, where a transition is half way. Undefined if the track never shows it. */
  private momentOf(slot: number): number | undefined {
    const { sequencer } = this.host;
    const span = sequencer.spans.find((candidate) => candidate.slot === slot);
    if (!span) return undefined;
    const from = sequencer.secondsAt(span.from);
    return from + Math.min(LATEST_SECONDS, (sequencer.secondsAt(span.to) - from) / 2);
  }
}
