import type { Size } from "../../render/picture.ts";
import type { Sampling, SoundName, StockName } from "../shader-source.ts";
import { GL, type Gl, type Handle } from "./gl.ts";
import { stockPicture } from "./stock-pictures.ts";
import { Texture } from "./texture.ts";

const MINIFYING = { nearest: GL.NEAREST, linear: GL.LINEAR, mipmap: GL.LINEAR_MIPMAP_LINEAR };
const WRAPPING = { clamp: GL.CLAMP_TO_EDGE, repeat: GL.REPEAT, mirror: GL.MIRRORED_REPEAT };
const KINDS: Partial<Record<StockName, number>> = { sky: GL.TEXTURE_CUBE_MAP, noiseVolume: GL.TEXTURE_3D };
/** The others have one row. */
const SOUND_ROWS: Partial<Record<SoundName, number>> = { shadertoy: 2 };

/** The textures and samplers that all shaders share. Each is made when it is first asked for. */
export class TextureShelf {
  private readonly pictures = new Map<number, Texture>();
  private readonly others = new Map<string, Texture>();
  private readonly samplers = new Map<string, Handle>();

  constructor(private readonly gl: Gl) {}

  /** A picture as it was last drawn or uploaded; black for none. */
  picture(picture: number | undefined): Texture {
    return this.pictures.get(picture ?? Number.NaN) ?? this.stock("black");
  }

  /** A picture to fill. */
  pictureOfSize(picture: number, size: Size): Texture {
    const texture = Texture.fitted(this.gl, this.pictures.get(picture), size, "byte");
    this.pictures.set(picture, texture);
    return texture;
  }

  stock(name: StockName): Texture {
    let texture = this.others.get(name);
    if (!texture) {
      const pixels = stockPicture(name);
      texture = new Texture(this.gl, pixels, "byte", pixels.bytes, KINDS[name]);
      this.others.set(name, texture);
    }
    return texture;
  }

  sound(name: SoundName, levels: Float32Array): Texture {
    const height = SOUND_ROWS[name] ?? 1;
    // ISF's shaders read any of the colours, and the others only red.
    const isGray = name === "wave" || name === "levels";
    const size = { width: levels.length / height, height };
    const texture = Texture.fitted(this.gl, this.others.get(name), size, isGray ? "float" : "level");
    this.others.set(name, texture);
    const grayAt = (_: unknown, at: number): number => (at % 4 === 3 ? 1 : (levels[at >> 2] ?? 0));
    const texels = isGray ? Float32Array.from({ length: 4 * levels.length }, grayAt) : levels;
    texture.write(new Uint8Array(texels.buffer, texels.byteOffset, texels.byteLength));
    return texture;
  }

  bind(unit: number, texture: Texture, sampling: Sampling): void {
    this.gl.activeTexture(GL.TEXTURE0 + unit);
    texture.bind(sampling.filter === "mipmap");
    this.gl.bindSampler(unit, this.samplerFor(sampling));
  }

  private samplerFor({ filter, wrap }: Sampling): Handle {
    const { gl } = this;
    let sampler = this.samplers.get(filter + wrap);
    if (sampler !== undefined) return sampler;
    sampler = gl.createSampler();
    gl.samplerParameteri(sampler, GL.TEXTURE_MIN_FILTER, MINIFYING[filter]);
    gl.samplerParameteri(sampler, GL.TEXTURE_MAG_FILTER, filter === "nearest" ? GL.NEAREST : GL.LINEAR);
    for (const axis of [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R]) {
      gl.samplerParameteri(sampler, axis, WRAPPING[wrap]);
    }
    this.samplers.set(filter + wrap, sampler);
    return sampler;
  }
}
