import type { Clip, ClipInfo } from "../module/clip.ts";
import type { Context } from "../module/context.ts";
import type { Module } from "../module/define-module.ts";
import { reachableFrom } from "../module/links.ts";
import { type Setup, setupsIn, usesMusic } from "../settings/setup.ts";
import type { Sequencer } from "./sequencer.ts";
import { walkInTime } from "./times-within.ts";

const LOOKS_A_SECOND = 1000;
/** From one look to the next, a clip that moves further than this has jumped, and shows nothing in between. */
const LONGEST_STEP = 8;

/** The file that a module plays as a clip, if any. */
export function clipFileOf({ schema, settings }: Setup): string | undefined {
  return ((schema as Module).clipFrameAt && (settings.file as string)) || undefined;
}

function clipFilesIn(setup: Setup): string[] {
  return setupsIn(setup).flatMap((inner) => clipFileOf(inner) ?? []);
}

export interface ShownClip {
  readonly clip: Clip;
  /** In rising order, and never empty. */
  readonly frames: readonly number[];
}

/**
 * Every clip of a demo by its file, with the frames that the timeline can show. One that cannot be opened is an error,
 * unless `skipsBad` leaves it out.
 */
export async function clipsOnShow(sequencer: Sequencer, skipsBad = false): Promise<Map<string, ShownClip>> {
  const clips = new Map<string, Clip>();
  for (const file of new Set([...sequencer.scenes.values()].flatMap(({ setup }) => clipFilesIn(setup)))) {
    const opening = sequencer.stage.assets.clip?.(file);
    const clip = await (skipsBad ? opening?.catch(() => undefined) : opening);
    if (clip) clips.set(file, clip);
  }
  if (clips.size === 0) return new Map();
  const finder = new FrameFinder(clips);
  const backdrops = [...sequencer.scenes.values()].filter(({ module }) => module.backdrop);
  for (const { slot, from, to } of sequencer.spans) {
    const [begin, end] = [sequencer.secondsAt(from), Number.isFinite(to) ? sequencer.secondsAt(to) : to];
    if (begin >= (sequencer.end ?? end)) continue;
    for (const scene of [...backdrops, sequencer.scenes.get(slot) ?? []].flat()) finder.follow(scene, begin, end);
  }
  return new Map([...clips].map(([file, clip]) => [file, { clip, frames: finder.framesOf(file) }]));
}

/** Walks the contexts as drawing would, but into every child, so that it can find too many frames and never too few. */
class FrameFinder {
  private readonly shown: ReadonlyMap<string, { info: ClipInfo; marks: Uint8Array }>;
  private readonly leadsToClips = new Map<Context, boolean>();
  /** The frame that each video had at the last look, for each way in which it was reached. */
  private before = new Map<Context, number[]>();
  private now = new Map<Context, number[]>();

  constructor(clips: ReadonlyMap<string, Clip>) {
    this.shown = new Map(
      [...clips].map(([file, { info }]) => [file, { info, marks: new Uint8Array(info.times.length) }]),
    );
  }

  follow(scene: Context, from: number, to: number): void {
    if (!this.leadsToClip(scene)) return;
    for (const context of reachableFrom(scene)) {
      if (!Number.isFinite(to) || hasUnknownTimes(context)) this.markAll(context);
    }
    for (let look = 0; Number.isFinite(to) && look < (to - from) * LOOKS_A_SECOND + 1; look++) {
      [this.before, this.now] = [this.now, new Map()];
      walkInTime(scene, Math.min(from + look / LOOKS_A_SECOND, to), this.visit);
    }
  }

  framesOf(file: string): number[] {
    const frames = [...(this.shown.get(file)?.marks ?? [])].flatMap((mark, index) => (mark ? index : []));
    return frames.length > 0 ? frames : [0];
  }

  private readonly visit = (context: Context, time: number): boolean => {
    this.markFrame(context, time);
    return this.leadsToClip(context);
  };

  private markFrame(context: Context, time: number): void {
    const { info, marks } = this.shown.get(clipFileOf(context.setup) ?? "") ?? {};
    const index = info && context.module.clipFrameAt?.(info, time, (seconds) => context.read(seconds));
    if (index === undefined || !marks) return;
    const seen = this.now.get(context) ?? [];
    const before = this.before.get(context)?.[seen.length] ?? index;
    this.now.set(context, [...seen, index]);
    // A jump or a turn may come between two looks, so the frames within one step to either side count too.
    const step = Math.abs(index - before);
    const reach = step > 1 && step <= LONGEST_STEP ? step : 1;
    for (let near = index - reach; near <= index + reach; near++) marks[(near + marks.length) % marks.length] = 1;
  }

  private markAll(context: Context): void {
    for (const { setup } of reachableFrom(context)) {
      for (const file of clipFilesIn(setup)) this.shown.get(file)?.marks.fill(1);
    }
  }

  private leadsToClip(context: Context): boolean {
    const leads =
      this.leadsToClips.get(context) ?? [...reachableFrom(context)].some(({ setup }) => clipFilesIn(setup).length > 0);
    this.leadsToClips.set(context, leads);
    return leads;
  }
}

/** Whether it makes its children as it plays, the music moves its time, or it makes a shader replay unseen times. */
function hasUnknownTimes(context: Context): boolean {
  const { setup } = context;
  if (context.retimes && [...reachableFrom(context)].some(({ module }) => module.withFile)) return true;
  const { start, speed, offset } = setup.settings;
  const movesTime = clipFileOf(setup) !== undefined || (setup.schema as Module).follows !== undefined;
  if (movesTime && usesMusic({ ...setup, params: {}, settings: { start, speed, offset } })) return true;
  return Object.values(setup.params).some(({ kind }) => kind === "setups");
}
