import { InputError } from "../../support/errors.ts";
import { flipRows } from "../flip-rows.ts";
import type { Job, Loaded, LoadRequest } from "../graphics.ts";
import type { BufferLayout, Channel, Feed, Pass, ShaderSource, StockName } from "../shader-source.ts";
import { type BufferSet, sizeOfBuffer } from "./buffer-set.ts";
import { GL, type Gl } from "./gl.ts";
import { LinkedProgram, type Unit } from "./linked-program.ts";
import { type PassFacts, suppliedValue } from "./supplied-values.ts";
import { Texture } from "./texture.ts";
import type { TextureShelf } from "./texture-shelf.ts";

/** For a sampler that the dialect knows nothing of. */
const STOCK_BY_TYPE: Readonly<Record<number, StockName>> = { [GL.SAMPLER_CUBE]: "sky", [GL.SAMPLER_3D]: "noiseVolume" };
const SILENCE = new Float32Array(2);

/** A shader's programs and images in the driver, and the running of its passes. */
export class LoadedShader implements Loaded {
  readonly reads: readonly Channel[];
  readonly hasFeedback: boolean;
  /** The buffer that holds the picture after `runBuffers`. Undefined where `runLast` has yet to draw it. */
  readonly shownBuffer: string | undefined;
  private readonly source: ShaderSource;
  private readonly programs: LinkedProgram[] = [];
  private readonly images = new Map<Feed, Texture>();

  constructor(
    private readonly gl: Gl,
    private readonly shelf: TextureShelf,
    { source, images }: LoadRequest,
  ) {
    const { passes, buffers, files } = source;
    this.source = source;
    try {
      for (const program of source.programs) this.programs.push(new LinkedProgram(gl, program, files[0] ?? ""));
      if (this.imageUnits.length > 0 && !gl.bindImageTexture) {
        throw new InputError(`${files[0]} loads and stores images, which needs OpenGL 4.2. Use another machine.`);
      }
    } catch (error) {
      this.delete();
      throw error;
    }
    this.reads = passes.flatMap((pass) => this.channelsOf(pass));
    const readsPast = (pass: Pass, index: number): boolean =>
      this.channelsOf(pass).some(
        ({ feed }) => feed.kind === "buffer" && buffers[feed.name]?.persistent && !this.isDrawn(feed.name, index),
      );
    this.hasFeedback = this.imageUnits.length > 0 || passes.some(readsPast);
    const { target = "" } = passes.at(-1) ?? {};
    const isRead = this.reads.some(({ feed }) => feed.kind === "buffer" && feed.name === target);
    const isNeeded = isRead || this.imageUnits.length > 0 || (buffers[target]?.width ?? buffers[target]?.height);
    this.shownBuffer = isNeeded && target ? target : undefined;
    for (const { feed } of this.reads) {
      const image = feed.kind === "image" && images[feed.name];
      if (!image || this.images.has(feed)) continue;
      const { width, height } = image;
      const bytes = image.bytes.slice();
      const stride = 4 * width;
      if (!feed.topFirst) flipRows({ pixels: image.bytes, stride }, { pixels: bytes, stride }, stride, height);
      this.images.set(feed, new Texture(gl, image, "byte", bytes));
    }
  }

  /** Gives a set the buffers that a job needs. */
  fit(set: BufferSet, job: Job): void {
    for (const { target = "" } of this.bufferPasses) {
      const layout = this.source.buffers[target] as BufferLayout;
      set.fit(target, sizeOfBuffer(layout, job), layout.format);
    }
    for (const { name } of this.imageUnits) set.fit(imageBuffer(name), job.size, "count");
  }

  runBuffers(set: BufferSet, job: Job): void {
    this.bufferPasses.forEach((pass, index) => {
      this.run(index, set, job, () => {
        const { target = "" } = pass;
        const readsItself = this.channelsOf(pass).some(({ feed }) => feed.kind === "buffer" && feed.name === target);
        return readsItself ? set.flip(target) : set.front(target);
      });
    });
  }

  runLast(set: BufferSet, job: Job, into: Texture, opaque: boolean): void {
    this.run(this.source.passes.length - 1, set, job, () => into, opaque);
  }

  delete(): void {
    for (const item of [...this.programs, ...this.images.values()]) item.delete();
  }

  private get bufferPasses(): readonly Pass[] {
    return this.shownBuffer ? this.source.passes : this.source.passes.slice(0, -1);
  }

  private get imageUnits(): readonly Unit[] {
    return this.programs.flatMap((program) => program.images);
  }

  private programOf(pass: Pass): LinkedProgram {
    return this.programs[pass.program] as LinkedProgram;
  }

  /** In the order of the program's samplers. */
  private channelsOf(pass: Pass): Channel[] {
    return this.programOf(pass).samplers.map(({ name, type }) => {
      const feed = { kind: "stock", name: STOCK_BY_TYPE[type] ?? "black" } as const;
      const warning = `${name} has a stand-in: only a sampler2D can be given a picture.`;
      return pass.channels[name] ?? { feed, filter: "linear", wrap: "repeat", warning };
    });
  }

  private isDrawn(buffer: string, beforePass: number): boolean {
    return this.source.passes.slice(0, beforePass).some(({ target }) => target === buffer);
  }

  private run(index: number, set: BufferSet, job: Job, takeTarget: () => Texture, opaque = false): void {
    const { gl, source } = this;
    const pass = source.passes[index] as Pass;
    const program = this.programOf(pass);
    const channels = this.channelsOf(pass);
    // Making a texture binds it, so all are made before any is bound for good.
    const textures = channels.map(({ feed }) => this.textureOf(feed, index, set, job));
    const sizes = [0, 1, 2, 3].map((at) => {
      const feed = pass.channels[`iChannel${at}`]?.feed;
      return feed && this.textureOf(feed, index, set, job);
    });
    const target = takeTarget();
    this.bindImages(program, set);
    for (const [unit, channel] of channels.entries()) this.shelf.bind(unit, textures[unit] as Texture, channel);
    const facts: PassFacts = { index, size: target, sizeOfChannel: (at) => sizes[at] };
    program.use((name) =>
      Object.hasOwn(source.supplied, name)
        ? suppliedValue(source.supplied[name] ?? "time", job, facts)
        : job.uniforms[name],
    );
    target.clear(opaque);
    if (job.isTrial) gl.viewport(0, 0, 2, 2);
    gl.drawArrays(GL.TRIANGLES, 0, 3);
    if (program.images.length > 0) gl.memoryBarrier?.(GL.ALL_BARRIER_BITS);
  }

  /** As in Bonzomatic, `computeTex` starts each step as zeros, and `computeTexBack` is what the step before left in it. */
  private bindImages({ images }: LinkedProgram, set: BufferSet): void {
    const names = new Set(images.map(({ name }) => imageBuffer(name)));
    const before = new Map([...names].map((name) => [name, set.front(name)]));
    for (const name of names) set.flip(name).clear();
    for (const { name, unit } of images) {
      const buffer = imageBuffer(name);
      const texture = buffer === name ? set.front(buffer) : (before.get(buffer) as Texture);
      this.gl.bindImageTexture?.(unit, texture.handle, 0, 0, 0, GL.READ_WRITE, GL.R32UI);
    }
  }

  private textureOf(feed: Feed, passIndex: number, set: BufferSet, job: Job): Texture {
    const { shelf } = this;
    switch (feed.kind) {
      case "stock":
        return shelf.stock(feed.name);
      case "picture":
        return shelf.picture(job.pictures[feed.name]);
      case "sound":
        return shelf.sound(feed.name, job.sounds[feed.name] ?? SILENCE);
      case "image":
        return this.images.get(feed) ?? shelf.stock("black");
      case "buffer": {
        const isFilled = this.source.buffers[feed.name]?.persistent || this.isDrawn(feed.name, passIndex);
        return isFilled ? set.front(feed.name) : shelf.stock("zero");
      }
    }
  }
}

function imageBuffer(name: string): string {
  return name.replace(/Back(?=\[|$)/, "");
}
