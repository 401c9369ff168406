import { InputError } from "../../support/errors.ts";
import { explainLog } from "../explain-log.ts";
import { type Code, type Program, RENAMED } from "../shader-source.ts";
import { GL, type Gl, type Handle, type UniformSetter } from "./gl.ts";

/** How each of OpenGL's types of numbers is set, and how many numbers it has. */
const SETTERS: Readonly<Record<number, readonly [UniformSetter, number]>> = {
  5124: ["uniform1iv", 1],
  5125: ["uniform1uiv", 1],
  5126: ["uniform1fv", 1],
  35664: ["uniform2fv", 2],
  35665: ["uniform3fv", 3],
  35666: ["uniform4fv", 4],
  35667: ["uniform2iv", 2],
  35668: ["uniform3iv", 3],
  35669: ["uniform4iv", 4],
  35670: ["uniform1iv", 1],
  35671: ["uniform2iv", 2],
  35672: ["uniform3iv", 3],
  35673: ["uniform4iv", 4],
  35674: ["uniformMatrix2fv", 4],
  35675: ["uniformMatrix3fv", 9],
  35676: ["uniformMatrix4fv", 16],
  35685: ["uniformMatrix2x3fv", 6],
  35686: ["uniformMatrix2x4fv", 8],
  35687: ["uniformMatrix3x2fv", 6],
  35688: ["uniformMatrix3x4fv", 12],
  35689: ["uniformMatrix4x2fv", 8],
  35690: ["uniformMatrix4x3fv", 12],
  36294: ["uniform2uiv", 2],
  36295: ["uniform3uiv", 3],
  36296: ["uniform4uiv", 4],
};

/** A sampler or an image, with the unit that it was given. Each element of an array is one. */
export interface Unit {
  readonly name: string;
  readonly type: number;
  readonly unit: number;
}

/** A program that the driver has compiled, with the uniforms that it does use. */
export class LinkedProgram {
  readonly samplers: Unit[] = [];
  readonly images: Unit[] = [];
  private readonly handle: Handle;
  private readonly setters = new Map<string, (numbers: readonly number[]) => void>();

  /** `file` stands for the shader in errors that have no line. */
  constructor(
    private readonly gl: Gl,
    program: Program,
    file: string,
  ) {
    this.handle = gl.createProgram();
    try {
      this.attach(GL.FRAGMENT_SHADER, program.fragment, file);
      this.attach(GL.VERTEX_SHADER, program.vertex, file);
      gl.linkProgram(this.handle);
      if (!gl.getProgramParameter(this.handle, GL.LINK_STATUS)) {
        throw new InputError(explainLog(gl.getProgramInfoLog(this.handle) ?? "", program.fragment, file));
      }
    } catch (error) {
      this.delete();
      throw error;
    }
    gl.useProgram(this.handle);
    const count = Number(gl.getProgramParameter(this.handle, GL.ACTIVE_UNIFORMS));
    for (let index = 0; index < count; index++) this.addUniform(index);
  }

  /** Makes it the program that draws. A uniform for which `numbersOf` gives nothing stays as it is. */
  use(numbersOf: (name: string) => readonly number[] | undefined): void {
    this.gl.useProgram(this.handle);
    for (const [name, set] of this.setters) {
      const numbers = numbersOf(name);
      if (numbers) set(numbers);
    }
  }

  delete(): void {
    this.gl.deleteProgram(this.handle);
  }

  private attach(type: number, code: Code, file: string): void {
    const { gl } = this;
    const shader = gl.createShader(type);
    gl.shaderSource(shader, code.text);
    gl.compileShader(shader);
    const log = gl.getShaderParameter(shader, GL.COMPILE_STATUS) ? undefined : (gl.getShaderInfoLog(shader) ?? "");
    gl.attachShader(this.handle, shader);
    // It lasts as long as the program.
    gl.deleteShader(shader);
    if (log !== undefined) throw new InputError(explainLog(log, code, file));
  }

  private addUniform(index: number): void {
    const { gl } = this;
    const active = gl.getActiveUniform(this.handle, index);
    const location = active && gl.getUniformLocation(this.handle, active.name);
    if (!active || location === null) return;
    const { type, size } = active;
    const isArray = active.name.endsWith("[0]");
    const name = active.name.replace(/\[0\]$/, "").replace(RENAMED, "");
    const [setter, length = 1] = SETTERS[type] ?? [];
    if (!setter) {
      const units = type === GL.UNSIGNED_INT_IMAGE_2D ? this.images : this.samplers;
      const numbers = Int32Array.from({ length: size }, (_, element) => units.length + element);
      for (const [at, unit] of numbers.entries()) {
        units.push({ name: isArray ? `${name}[${at}]` : name, type, unit });
      }
      gl.uniform1iv(location, numbers);
      return;
    }
    const Values = setter.endsWith("uiv") ? Uint32Array : setter.endsWith("iv") ? Int32Array : Float32Array;
    const values = new Values(length * size);
    this.setters.set(name, (numbers) => {
      values.set(numbers.slice(0, values.length));
      if (setter.includes("Matrix")) gl[setter](location, false, values);
      else gl[setter](location, values);
    });
  }
}
