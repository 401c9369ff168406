import type { Size } from "../../render/picture.ts";
import { TaplineError } from "../../support/errors.ts";
import { ContextLost, type GraphicsCalls, type Job, type Loaded, type LoadRequest, type Output } from "../graphics.ts";
import type { Code } from "../shader-source.ts";
import { BufferSet } from "./buffer-set.ts";
import { GL, type Gl } from "./gl.ts";
import { LinkedProgram } from "./linked-program.ts";
import { LoadedShader } from "./loaded-shader.ts";
import { Texture } from "./texture.ts";
import { TextureShelf } from "./texture-shelf.ts";

const FINISH_VERTEX = `out vec2 place;
void main() {
  place = vec2((gl_VertexID & 1) * 2, gl_VertexID & 2);
  gl_Position = vec4(2.0 * place - 1.0, 0.0, 1.0);
}`;
const FINISH_FRAGMENT = `precision highp float;
uniform sampler2D drawn, below;
uniform bool alpha;
in vec2 place;
out vec4 color;
void main() {
  vec4 top = clamp(texture(drawn, place), 0.0, 1.0);
  color = vec4(alpha ? mix(texture(below, place).rgb, top.rgb, top.a) : top.rgb, 1.0);
}`;
/** Neither this nor its usual fractions are powers of two, for which some drivers compile again. Few frames are. */
const TRIAL_SIZE = { width: 300, height: 170 };
const TRIAL_PICTURES = { input: -1, output: -2 };

/** Runs shaders through WebGL2's calls. */
export class ShaderRenderer implements GraphicsCalls {
  private readonly shelf: TextureShelf;
  private readonly shaders = new Map<number, LoadedShader>();
  /** Of each state, and of each shader that has no feedback. */
  private readonly sets = new Map<number, BufferSet>();
  private finisher: LinkedProgram | undefined;
  /** Where a picture is drawn that has yet to be stretched or blended. */
  private unfinished: Texture | undefined;

  /** `version` is the line that starts a shader for this driver. */
  constructor(
    private readonly gl: Gl,
    private readonly version: string,
  ) {
    this.shelf = new TextureShelf(gl);
  }

  load(shader: number, request: LoadRequest): Loaded {
    const loaded = new LoadedShader(this.gl, this.shelf, request);
    this.shaders.set(shader, loaded);
    try {
      this.drawOnce(shader, request);
    } catch (error) {
      this.release(shader);
      throw error;
    }
    return { reads: loaded.reads, hasFeedback: loaded.hasFeedback };
  }

  release(item: number): void {
    for (const held of [this.shaders, this.sets]) {
      held.get(item)?.delete();
      held.delete(item);
    }
  }

  upload(picture: number, size: Size, bytes: Uint8Array): void {
    this.shelf.pictureOfSize(picture, size).write(bytes);
  }

  download(picture: number, bytes: Uint8Array): void {
    this.shelf.picture(picture).read(bytes);
  }

  draw(job: Job, output: Output, state?: number): void {
    const shader = this.shaderOf(job);
    const set = this.setOf(state ?? job.shader);
    const picture = this.shelf.pictureOfSize(output.picture, output);
    if (state === undefined) {
      shader.fit(set, job);
      shader.runBuffers(set, job);
    }
    if (shader.shownBuffer) {
      this.finish(set.front(shader.shownBuffer), job, output, picture);
    } else if (output.alpha || job.size.width !== output.width || job.size.height !== output.height) {
      this.unfinished = Texture.fitted(this.gl, this.unfinished, job.size, "byte");
      shader.runLast(set, job, this.unfinished, false);
      this.finish(this.unfinished, job, output, picture);
    } else {
      shader.runLast(set, job, picture, true);
    }
    this.waitAndCheck();
  }

  createState(state: number, job: Job): number {
    this.release(state);
    const set = this.setOf(state);
    this.shaderOf(job).fit(set, job);
    this.waitAndCheck();
    return set.byteLength;
  }

  step(state: number, job: Job): void {
    this.shaderOf(job).runBuffers(this.setOf(state), job);
    this.waitAndCheck();
  }

  copyState(from: number, to: number): void {
    this.setOf(to).copy(this.setOf(from));
    this.waitAndCheck();
  }

  private shaderOf({ shader }: Job): LoadedShader {
    const loaded = this.shaders.get(shader);
    if (!loaded) throw new ContextLost("the graphics context was lost");
    return loaded;
  }

  private setOf(item: number): BufferSet {
    const set = this.sets.get(item) ?? new BufferSet(this.gl);
    this.sets.set(item, set);
    return set;
  }

  /** Many drivers do most of their compiling at the first draw. */
  private drawOnce(shader: number, { source }: LoadRequest): void {
    this.shelf.pictureOfSize(TRIAL_PICTURES.input, TRIAL_SIZE);
    const pictures = Object.fromEntries(["below", ...source.inputs.keys()].map((name) => [name, TRIAL_PICTURES.input]));
    const uniforms = Object.fromEntries(source.uniforms.map((uniform) => [uniform.name, uniform.default]));
    const job = { shader, size: TRIAL_SIZE, time: 0, frame: 0, beat: 0, mouse: [0, 0], uniforms, pictures, sounds: {} };
    this.draw({ ...job, isTrial: true }, { ...TRIAL_SIZE, picture: TRIAL_PICTURES.output, alpha: false });
  }

  private finish(drawn: Texture, job: Job, output: Output, picture: Texture): void {
    const code = (text: string): Code => ({ text: `${this.version}\n${text}\n`, origins: [] });
    this.finisher ??= new LinkedProgram(this.gl, { vertex: code(FINISH_VERTEX), fragment: code(FINISH_FRAGMENT) }, "");
    const below = this.shelf.picture(job.pictures.below);
    for (const { name, unit } of this.finisher.samplers) {
      const texture = name === "drawn" ? drawn : below;
      const filter = texture.width === picture.width && texture.height === picture.height ? "nearest" : "linear";
      this.shelf.bind(unit, texture, { filter, wrap: "clamp" });
    }
    this.finisher.use(() => [Number(output.alpha)]);
    picture.clear();
    this.gl.drawArrays(GL.TRIANGLES, 0, 3);
  }

  /** Waiting puts a hang or a failure down to the shader that caused it. */
  private waitAndCheck(): void {
    this.gl.finish();
    const error = this.gl.getError();
    if (error === GL.CONTEXT_LOST || error === GL.CONTEXT_LOST_WEBGL) {
      throw new ContextLost("the graphics context was lost");
    }
    if (error === GL.OUT_OF_MEMORY) throw new TaplineError("the graphics driver ran out of memory");
    if (error !== 0) throw new TaplineError(`the graphics driver gave the error 0x${error.toString(16)}`);
  }
}
