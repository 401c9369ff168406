// A shader of any dialect, reduced to one form. It is plain data, so it can go to another process or into a page.

export type Dialect = "Shadertoy" | "Bonzomatic" | "ISF" | "gl-transitions" | "GLSL";

export interface ShaderSource {
  readonly dialect: Dialect;
  /** Every file that it was made from, its own first, as paths from the demo's folder. */
  readonly files: readonly string[];
  /** The uniforms that are the author's to set. */
  readonly uniforms: readonly Uniform[];
  /** The uniforms that tapline sets, by name. */
  readonly supplied: Readonly<Record<string, Supplied>>;
  /** The samplers that `inputs` are bound to, in order. */
  readonly inputs: readonly string[];
  readonly programs: readonly Program[];
  /** In the order in which they run. The last one gives the picture. */
  readonly passes: readonly Pass[];
  readonly buffers: Readonly<Record<string, BufferLayout>>;
  readonly warnings: readonly string[];
}

export interface Uniform {
  readonly name: string;
  /** A rate's uniform gets the integral of its tap. */
  readonly kind: "float" | "int" | "bool" | "rate" | "vector" | "color" | "array";
  readonly default: readonly number[];
  readonly range?: readonly [number, number];
  /** The values that an ISF menu offers. */
  readonly presets?: readonly number[];
  readonly description: string;
  /** Whether it takes a transition from one picture to the other. */
  readonly isProgress?: boolean;
}

export type Supplied =
  | "time"
  | "delta"
  | "frame"
  | "frameRate"
  | "beat"
  | "date"
  | "sampleRate"
  | "resolution"
  | "ratio"
  | "mouse"
  | "mouseShare"
  | "pass"
  | "channelTimes"
  | "channelSizes";

/** It goes before a name of the author's that later versions of GLSL reserve. */
export const RENAMED = "tapline_own_";

export interface Program {
  readonly vertex: Code;
  readonly fragment: Code;
}

/** Whole GLSL, with the way back from its lines to the author's. */
export interface Code {
  readonly text: string;
  /** In order. Each holds until the next. */
  readonly origins: readonly Origin[];
}

export interface Origin {
  /** The first line of the text that it is about, counted from 0. */
  readonly from: number;
  /** Empty for lines that tapline added. */
  readonly file: string;
  /** That line's number in the file. */
  readonly line: number;
  /** That line as the author wrote it, where tapline has changed it. */
  readonly written?: string;
}

export interface Pass {
  readonly program: number;
  /** The buffer that it draws. Only the last pass may have none. */
  readonly target?: string;
  /** By the sampler's name. */
  readonly channels: Readonly<Record<string, Channel>>;
}

export interface BufferLayout {
  readonly format: "byte" | "float";
  /** Whether a pass that reads it before it is drawn sees the step before, rather than zeros. */
  readonly persistent: boolean;
  /** Expressions in `$WIDTH`, `$HEIGHT` and the uniforms. Without them it has the shader's size. */
  readonly width?: string;
  readonly height?: string;
}

export const FILTERS = ["linear", "nearest", "mipmap"] as const;
export const WRAPS = ["clamp", "repeat", "mirror"] as const;

export interface Sampling {
  readonly filter: (typeof FILTERS)[number];
  readonly wrap: (typeof WRAPS)[number];
}

/** What a sampler reads. */
export interface Channel extends Sampling {
  readonly feed: Feed;
  /** The place in `inputs` of the module that is read instead, if one is given. */
  readonly input?: number;
  /** Told to the author if the shader does read the feed, which is a stand-in. */
  readonly warning?: string;
}

export type Feed =
  | { readonly kind: "buffer"; readonly name: string }
  | { readonly kind: "stock"; readonly name: StockName }
  | { readonly kind: "sound"; readonly name: SoundName }
  | { readonly kind: "image"; readonly name: string; readonly topFirst?: boolean }
  | { readonly kind: "picture"; readonly name: PictureName };

/** The picture below the shader, or a place in `inputs`. */
export type PictureName = "below" | number;

export type StockName =
  | "black"
  | "zero"
  | "noFont"
  | "colorNoise"
  | "smallColorNoise"
  | "grayNoise"
  | "smallGrayNoise"
  | "bayer"
  | "checker"
  | "clouds"
  | "stone"
  | "rust"
  | "moss"
  | "tiles"
  | "emblem"
  | "sky"
  | "noiseVolume";

/** The rate at which shaders hear the music. */
export const SAMPLE_RATE = 44_100;

export type SoundName = "spectrum" | "smoothed" | "integrated" | "shadertoy" | "wave" | "levels";
