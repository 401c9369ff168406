import { setTimeout as sleep } from "node:timers/promises";
import { secondsAt } from "../../rocket/tempo.ts";
import { exportFrames } from "../export/export-frames.ts";
import { type FramePlan, parseFrameRate, parseShard, parseTime, planFrames } from "../export/frame-plan.ts";
import { outputFormatOf } from "../export/output-format.ts";
import type { Encoding } from "../export/video-encoder.ts";
import { Profile } from "../module/profile.ts";
import type { Picture } from "../render/picture.ts";
import { reportKeysLeftOut } from "../rkt/check/keys-left-out.ts";
import { DEFAULT_TEMPO, END_SCENE } from "../rkt/rkt-settings.ts";
import { Sequencer } from "../rkt/sequencer.ts";
import { loadDemo, loadModule, OFFLINE, type Production, soundtrackOf } from "../session/production.ts";
import { InputError } from "../support/errors.ts";
import { report } from "../support/report.ts";
import { optimizeLess } from "../threads/v8-tuning.ts";
import { interruptionSignal } from "./interruption.ts";
import { type OfflineShow, openOfflineShow } from "./offline-show.ts";
import type { DrawingOptions } from "./options.ts";
import { parseSize } from "./output-settings.ts";
import { describeStream } from "./print-stream.ts";
import { ProfileTable } from "./profile-table.ts";

export interface RenderOptions extends DrawingOptions, Encoding {
  readonly module?: string;
  readonly out: string;
  readonly size: string;
  readonly fps: string;
  readonly from?: string;
  readonly to?: string;
  readonly at?: string;
  readonly shard?: string;
  readonly profile?: boolean;
  readonly json?: boolean;
}

export async function render(demoPath: string | undefined, options: RenderOptions): Promise<void> {
  const size = parseSize(options.size);
  // Frames on stdout leave no room for anything else there.
  const print = outputFormatOf(options.out) === "stdout" ? report : console.log;
  // Listening takes a thread, which starts while the other cores are still idle.
  const signal = interruptionSignal();
  const production = await load(demoPath, options);
  const offline = await openOfflineShow(production, size, options.threads);
  const { show } = offline;
  if (production.demo && show instanceof Sequencer) await reportKeysLeftOut(production.demo, show, report);
  const plan = planOf(options, production, show.end);
  if (plan.count > 1 && (options.json || options.profile)) await finishStartingUp(offline, plan);

  const table = options.profile ? new ProfileTable() : undefined;
  const draw = async (seconds: number): Promise<Picture> => {
    const profile = table && new Profile();
    const picture = await offline.draw(seconds, profile);
    // A lone module draws so many frames a second that its recording is worth optimizing.
    if (production.demo && seconds === plan.timeOf(0)) optimizeLess();
    if (profile) table?.add(profile);
    const description = describeStream(show.stage, seconds, options);
    if (description) print(description);
    return picture;
  };
  const { frames, seconds, fps } = await exportFrames({
    ...{ out: options.out, size, plan, draw, report },
    encoding: { quality: options.quality, encoder: options.encoder },
    music: soundtrackOf(production),
    fingerprint: plan.shard ? await (await import("./fingerprint.ts")).fingerprintOf(production, show) : "",
    progress: !options.printPipes,
    signal,
  });
  show.stage.stopReading();
  if (table) print(table.toString());
  if (options.json) print(JSON.stringify({ frames, seconds, fps }));
}

function load(demoPath: string | undefined, options: RenderOptions): Promise<Production> {
  if (demoPath !== undefined && options.module === undefined) return loadDemo(demoPath, options, OFFLINE);
  if (demoPath === undefined && options.module !== undefined) return loadModule(options.module, options, OFFLINE);
  throw new InputError("render draws either a demo or a --module. Give one of them.");
}

function planOf(options: RenderOptions, { demo }: Production, end: number | undefined): FramePlan {
  const tempo = demo?.settings.tempo ?? DEFAULT_TEMPO;
  const time = (text: string | undefined): number | undefined =>
    text === undefined ? undefined : parseTime(text, (row) => secondsAt(row, tempo));
  const at = time(options.at);
  if (at !== undefined && (options.from ?? options.to) !== undefined) {
    throw new InputError("--at draws one frame. Leave out --from and --to, or --at.");
  }
  const to = time(options.to) ?? at ?? end;
  if (to === undefined) {
    const remedy = demo ? `, or key ${END_SCENE} on its /scene track` : " for a length, or --at for one frame";
    throw new InputError(`This ${demo ? "demo" : "module"} has no end. Give --to${remedy}.`);
  }
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  return planFrames({ fps: parseFrameRate(options.fps), from: time(options.from) ?? 0, to, at, shard });
}

/** Keeps compiling and the threads' start out of the figures. */
async function finishStartingUp({ draw, show }: OfflineShow, plan: FramePlan): Promise<void> {
  await draw(plan.timeOf(0));
  for (let waits = 0; waits < 200 && !show.stage.renderer.pool.ready; waits++) await sleep(5);
}
