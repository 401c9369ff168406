import type { Frame } from "../module/frame.ts";
import type { Insider } from "../module/insider.ts";
import type { ModuleContext } from "../module/module-context.ts";
import type { Child } from "../module/param.ts";
import type { PictureSimulation } from "../module/picture-simulation.ts";
import { STEPS_A_SECOND } from "../module/step-schedule.ts";
import type { Size } from "../render/picture.ts";
import type { Setup } from "../settings/setup.ts";
import { beatIn } from "../stream/driver.ts";
import type { Rate, Values } from "../stream/tap.ts";
import { bindSource } from "./bind-source.ts";
import { ContextLost, type Graphics, type Job, type Loaded, type LoadRequest, type Pixels } from "./graphics.ts";
import { PictureTraffic } from "./picture-traffic.ts";
import { paramsOf, type ShaderParams } from "./shader-params.ts";
import type { Feed, PictureName, ShaderSource } from "./shader-source.ts";
import { SoundTextures } from "./sound-textures.ts";

/** A shader with feedback is simulated once for each size at which it is shown, and keeps the latest of them. */
const MOST_SIZES = 4;
/** Keeps a time that falls on a step but for rounding from reading as the step before. */
const ROUNDING = 1e-6;

interface Feedback {
  readonly state: number;
  readonly simulation: PictureSimulation;
  /** The frame counter of the last step that was taken or restored. */
  frame: number;
}

type FeedNames = { [Each in Feed as Each["kind"]]: Each["name"] };

let lastItem = 0;

/** One context of the `shader` module: it turns frames into the driver's jobs. */
export class ShaderPlayer {
  private readonly shader = ++lastItem;
  private readonly params: ShaderParams;
  private readonly traffic: PictureTraffic;
  private readonly feedbacks = new Map<string, Feedback>();
  private loaded: Loaded = { reads: [], hasFeedback: false };
  private generation = -1;
  private reloading: Promise<void> | undefined;
  /** How it hung or broke the driver. After that it is not run again, since it would only do the same. */
  private failure: { readonly error: unknown } | undefined;
  private losses = 0;
  private isReleased = false;

  private constructor(
    private readonly request: LoadRequest,
    private readonly graphics: Graphics,
    private readonly insider: Insider,
  ) {
    this.params = paramsOf(request.source);
    this.traffic = PictureTraffic.of(graphics);
  }

  static async open(
    source: ShaderSource,
    graphics: Graphics,
    context: ModuleContext,
    insider: Insider,
  ): Promise<ShaderPlayer> {
    const given = (insider.setup.settings.inputs as readonly Setup[]).length;
    if (given > source.inputs.length) {
      const takes = source.inputs.length > 0 ? `only ${source.inputs.join(", ")}` : "none";
      context.report(`${source.files[0]} is given ${given} inputs, and takes ${takes}.`);
    }
    const bound = bindSource(source, insider.setup);
    const player = new ShaderPlayer({ source: bound, images: await imagesOf(bound, context) }, graphics, insider);
    await player.load();
    context.onRelease(() => player.release());
    const standIns = player.loaded.reads.flatMap(({ warning }) => (warning ? `${source.files[0]}: ${warning}` : []));
    for (const warning of new Set([...source.warnings, ...standIns])) context.report(warning);
    return player;
  }

  /** What the compiler found. */
  get facts(): Loaded {
    return this.loaded;
  }

  draw(frame: Frame): void {
    if (this.failure) throw this.failure.error;
    if (this.generation !== this.graphics.generation) this.reloading ??= this.reload();
    const obstacle = this.reloading ?? this.graphics.busy();
    if (obstacle) {
      this.insider.waitFor(obstacle);
    } else if (this.loaded.hasFeedback) {
      const feedback = this.feedbackAt(frame);
      feedback.simulation.draw(frame, () => this.show(frame, feedback));
    } else {
      this.show(frame, undefined);
    }
  }

  private async load(): Promise<void> {
    this.loaded = await this.graphics.load(this.shader, this.request);
    this.generation = this.graphics.generation;
  }

  /** After the driver has lost everything, perhaps through another shader. */
  private async reload(): Promise<void> {
    for (const key of this.feedbacks.keys()) this.dropFeedback(key);
    try {
      await this.load();
    } catch (error) {
      this.failure = { error };
    }
    this.reloading = undefined;
    if (this.isReleased) this.release();
  }

  private release(): void {
    this.isReleased = true;
    for (const key of this.feedbacks.keys()) this.dropFeedback(key);
    this.graphics.release(this.shader);
  }

  private show(frame: Frame, feedback: Feedback | undefined): void {
    const { width, height, time } = frame;
    const alpha = this.insider.setup.settings.alpha === true;
    const pictures = this.sendPictures(frame, alpha);
    const job = this.jobAt(frame, time, feedback?.frame ?? stepAt(time), pictures);
    const output = { picture: this.traffic.take(this.insider.recording), width, height, alpha };
    frame.offscreen(1, 1).inspect(() => this.guarded(() => this.graphics.draw(job, output, feedback?.state)));
    this.traffic.receive(frame, output.picture);
  }

  private guarded<Result>(call: () => Result): Result {
    const isCurrent = this.generation === this.graphics.generation;
    try {
      return call();
    } catch (error) {
      // One loss may be the system's doing, such as a change of display.
      if (isCurrent && !(error instanceof ContextLost && this.losses++ === 0)) this.failure = { error };
      throw error;
    }
  }

  private reads<Kind extends Feed["kind"]>(kind: Kind): FeedNames[Kind][] {
    const names = this.loaded.reads.flatMap(({ feed }) => (feed.kind === kind ? [feed.name] : []));
    return [...new Set(names)] as FeedNames[Kind][];
  }

  private sizeIn({ width, height }: Size): Size {
    const share = this.insider.setup.settings.resolution as number;
    return { width: Math.max(Math.round(width * share), 1), height: Math.max(Math.round(height * share), 1) };
  }

  /** Records the pictures that the shader reads, and their way to the driver. */
  private sendPictures(frame: Frame, withBelow: boolean): Job["pictures"] {
    const { insider, traffic } = this;
    const size = this.sizeIn(frame);
    const setups = insider.setup.settings.inputs as readonly Setup[];
    const children = insider.valuesAt(frame.time).inputs as readonly Child<{ pixels: readonly number[] }>[];
    const pictureOf = (name: PictureName): Frame => {
      const child = children.find(({ setup }) => name !== "below" && setup === setups[name]);
      if (!child) return frame;
      const [width, height] = frame.read(child).pixels;
      const input = frame.offscreen(width || size.width, height || size.height);
      input.draw(child);
      return input;
    };
    const names = new Set<PictureName>([...this.reads("picture"), ...(withBelow ? ["below" as const] : [])]);
    return Object.fromEntries(
      [...names].map((name) => {
        // A black picture must still have its size, which a shader may ask for.
        const input = pictureOf(name);
        if (input.blank) input.clear([0, 0, 0]);
        return [name, traffic.send(input, insider.recording)];
      }),
    );
  }

  private jobAt(frameSize: Size, time: number, frame: number, pictures: Job["pictures"]): Job {
    const { environment } = this.insider;
    const { keys, has } = this.params;
    const values = this.insider.valuesAt(time);
    const textures = SoundTextures.of(environment.sound);
    return {
      ...{ shader: this.shader, size: this.sizeIn(frameSize), frame, pictures },
      time: has.speed ? (values.speed as Rate).phase : time,
      beat: beatIn(environment, time),
      mouse: has.mouse ? numbersOf(values, "mouse") : [0, 0],
      uniforms: Object.fromEntries([...keys].map(([name, key]) => [name, numbersOf(values, key)])),
      sounds: Object.fromEntries(this.reads("sound").map((name) => [name, textures.at(name, stepAt(time))])),
    };
  }

  private feedbackAt({ width, height }: Size): Feedback {
    const key = `${width}x${height}`;
    const feedback = this.feedbacks.get(key) ?? this.createFeedback({ width, height });
    this.feedbacks.delete(key);
    this.feedbacks.set(key, feedback);
    const [oldest = key] = this.feedbacks.keys();
    if (this.feedbacks.size > MOST_SIZES) this.dropFeedback(oldest);
    return feedback;
  }

  private createFeedback(size: Size): Feedback {
    const { graphics } = this;
    const state = ++lastItem;
    const names = this.reads("picture");
    let pictures: Job["pictures"] = {};
    const create = (): number => this.guarded(() => graphics.createState(state, this.jobAt(size, 0, 0, {})));
    const simulation = this.insider.simulate(size, {
      reads: names.includes("below") ? "below" : names.length > 0 ? "children" : "nothing",
      bytes: create(),
      reset: () => {
        create();
        feedback.frame = 0;
      },
      isUsable: () => this.generation === graphics.generation && !graphics.busy(),
      capture: (frame) => {
        pictures = this.sendPictures(frame, false);
      },
      step: (index, time) => {
        this.guarded(() => graphics.step(state, this.jobAt(size, time, index, pictures)));
        feedback.frame = index;
        pictures = {};
      },
      save: () => {
        const [copy, { frame }] = [++lastItem, feedback];
        this.guarded(() => graphics.copyState(state, copy));
        const restore = (): void => {
          this.guarded(() => graphics.copyState(copy, state));
          feedback.frame = frame;
        };
        return { restore, release: () => graphics.release(copy) };
      },
    });
    const feedback: Feedback = { state, simulation, frame: 0 };
    return feedback;
  }

  private dropFeedback(key: string): void {
    const feedback = this.feedbacks.get(key);
    this.feedbacks.delete(key);
    feedback?.simulation.dispose();
    if (feedback) this.graphics.release(feedback.state);
  }
}

function stepAt(seconds: number): number {
  return Math.floor(seconds * STEPS_A_SECOND + ROUNDING);
}

/** A copy, as the values are rewritten in place before the job runs. */
function numbersOf(values: Values, key: string): number[] {
  const value = values[key];
  if (Array.isArray(value)) return [...value];
  return [typeof value === "object" ? (value as Rate).phase : Number(value)];
}

async function imagesOf({ passes }: ShaderSource, context: ModuleContext): Promise<Record<string, Pixels>> {
  const images: Record<string, Pixels> = {};
  for (const { feed } of passes.flatMap((pass) => Object.values(pass.channels))) {
    if (feed.kind !== "image" || feed.name in images) continue;
    const { width, height, pixels } = await context.assets.image(feed.name);
    images[feed.name] = { width, height, bytes: new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength) };
  }
  return images;
}
