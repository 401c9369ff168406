import type { Size } from "../render/picture.ts";
import { TaplineError } from "../support/errors.ts";
import type { Channel, PictureName, ShaderSource, SoundName } from "./shader-source.ts";

// What the engine asks of a graphics driver. Shaders, states and pictures are known by numbers that the engine picks,
// and all else is plain data, so the driver may be in another process. Rows of pixels run from the bottom up.

/** The context is gone with all that it held, perhaps through no fault of the shader that was running. */
export class ContextLost extends TaplineError {}

export interface Pixels extends Size {
  /** RGBA, not premultiplied. */
  readonly bytes: Uint8Array;
}

export interface LoadRequest {
  readonly source: ShaderSource;
  /** The image files that its channels name, top row first. */
  readonly images: Readonly<Record<string, Pixels>>;
}

/** What the compiler found. */
export interface Loaded {
  /** The channels that the shader does read. */
  readonly reads: readonly Channel[];
  /** Whether it reads its own past, and so must be stepped. */
  readonly hasFeedback: boolean;
}

/** One moment of a shader. */
export interface Job {
  readonly shader: number;
  readonly size: Size;
  readonly time: number;
  readonly frame: number;
  readonly beat: number;
  /** In shares of the picture, from the bottom left. */
  readonly mouse: readonly number[];
  readonly uniforms: Readonly<Record<string, readonly number[]>>;
  readonly pictures: Readonly<Partial<Record<PictureName, number>>>;
  readonly sounds: Readonly<Partial<Record<SoundName, Float32Array>>>;
  /** Whether only a corner is drawn, for the sake of the compiling that a draw sets off. */
  readonly isTrial?: boolean;
}

/** Where a shader's picture goes. It is stretched to this size. */
export interface Output extends Size {
  readonly picture: number;
  /** Whether its alpha lets the job's picture below, or black, show through. */
  readonly alpha: boolean;
}

/** Each call returns when its work is done, and throws where that failed. */
export interface GraphicsCalls {
  upload(picture: number, size: Size, bytes: Uint8Array): void;
  download(picture: number, bytes: Uint8Array): void;
  /** Runs every pass; or with a state, only the last, unless the steps have run that too. */
  draw(job: Job, output: Output, state?: number): void;
  /** Makes a job's shader a set of empty buffers to step, and gives their size in bytes. */
  createState(state: number, job: Job): number;
  step(state: number, job: Job): void;
  /** Makes one state the same as another, which is how checkpoints are saved and restored. */
  copyState(from: number, to: number): void;
}

export interface Graphics extends GraphicsCalls {
  /** Changes when the driver has lost all that it held. */
  readonly generation: number;
  /** Compiles a shader and draws it once. An error in the shader is an InputError that shows the author's line. */
  load(shader: number, request: LoadRequest): Promise<Loaded>;
  /** Forgets a shader or a state. It never throws or waits. */
  release(item: number): void;
  /** Undefined where calls can be made now. Otherwise the driver is compiling, until this resolves. */
  busy(): Promise<unknown> | undefined;
}

/** What a host lends the `shader` module. */
export interface ShaderHost {
  /** Gives the same object until the files change. A bad file is an InputError. */
  read(file: string, check?: (file: string) => void): ShaderSource;
  /** It is first called when a shader is about to be drawn. */
  openGraphics(): Promise<Graphics>;
}
