// What `pack` puts into a page, and the page takes out. It is all plain data: see packed-data.ts.
import type { Tempo } from "../../rocket/tempo.ts";
import type { LevelCurves } from "../audio/level-curves.ts";
import type { Size } from "../render/picture.ts";
import type { ShaderSource } from "../shader/shader-source.ts";
import type { PackedGlyphs } from "./packed-glyphs.ts";
import type { PackedScript } from "./packed-script.ts";
import type { RecordedAssets } from "./recorded-assets.ts";

/** All that decides a frame. Each drawing thread gets a copy. */
export interface PackedDemo {
  readonly seed: number;
  readonly tempo: Tempo;
  readonly scenes: readonly (readonly [slot: number, settings: string])[];
  /** The row, value and curve of each key in turn. */
  readonly tracks: readonly (readonly [name: string, keys: Float64Array])[];
  readonly assets: RecordedAssets;
  /** Packed clips by their files. The page turns them into blobs, which its threads share. */
  readonly clips?: Readonly<Record<string, Uint8Array | Blob>>;
  /** Translated for WebGL2, by their files. Undefined where there are none. */
  readonly shaders?: PackedShaders | undefined;
  /** For the `level` signal, measured at pack time, since browsers do not all decode to the same samples. */
  readonly levels: { readonly curves: LevelCurves; readonly offset: number } | undefined;
}

export interface PackedShaders {
  readonly sources: Readonly<Record<string, ShaderSource>>;
  /** Whether any needs the music's samples. */
  readonly hearMusic: boolean;
  /** Whether any reads its own past, and so would have to start again at each new size. */
  readonly haveFeedback: boolean;
}

/** How a page draws. */
export interface Drawing {
  /** The size to draw at, whatever the screen's. */
  readonly size?: Size | undefined;
  readonly maxSize?: Size | undefined;
  /** Width over height; 16:9 unless this or `size` gives another. */
  readonly ratio?: number | undefined;
  /** Whether to draw smaller while the frame rate cannot be held. */
  readonly adaptive: boolean;
}

export interface PackedMusic {
  readonly sampleRate: number;
  /** The position in the music is the timeline's time plus this. */
  readonly offset: number;
  /** Some samples of the first channel and their place, by which the page measures its decoder's delay. */
  readonly landmark: { readonly at: number; readonly samples: Int16Array };
}

export interface PageContent {
  /** The script of a drawing thread: the engine, with the demo's modules. */
  readonly engine: PackedScript;
  /** Its typesets lack their atlases, which are in `glyphs`. */
  readonly demo: PackedDemo;
  readonly glyphs: PackedGlyphs;
  /** In seconds; undefined for a demo with no end. */
  readonly end: number | undefined;
  readonly drawing: Drawing;
  readonly music: PackedMusic | undefined;
  /** Where `tapline play` serves the page: the path to post to when the demo is over. */
  readonly endPath?: string | undefined;
}
