import koffi from "koffi";
import type { Gl } from "../renderer/gl.ts";

type Call = (...values: unknown[]) => number;

/** A letter for each type: integer, unsigned, boolean, pointer, string and void. The first is the result. */
const TYPES: Readonly<Record<string, string>> = { i: "int", u: "uint", b: "bool", p: "void *", s: "str", v: "void" };
/** The calls that differ from WebGL2's only in their names. */
const SAME = {
  createShader: "uu",
  compileShader: "vu",
  deleteShader: "vu",
  createProgram: "u",
  attachShader: "vuu",
  linkProgram: "vu",
  useProgram: "vu",
  deleteProgram: "vu",
  activeTexture: "vu",
  bindTexture: "vuu",
  texImage2D: "vuiiiiiuup",
  texSubImage2D: "vuiiiiiuup",
  texImage3D: "vuiiiiiiuup",
  copyTexSubImage2D: "vuiiiiiii",
  texParameteri: "vuui",
  generateMipmap: "vu",
  samplerParameteri: "vuui",
  bindSampler: "vuu",
  bindFramebuffer: "vuu",
  framebufferTexture2D: "vuuuui",
  viewport: "viiii",
  colorMask: "vbbbb",
  clearBufferfv: "vuip",
  clearBufferuiv: "vuip",
  drawArrays: "vuii",
  readPixels: "viiiiuup",
  finish: "v",
  getError: "u",
};
const MATRICES = ["2", "3", "4", "2x3", "2x4", "3x2", "3x4", "4x2", "4x3"];
const NATIVE = { MAJOR_VERSION: 0x821b, MINOR_VERSION: 0x821c, CUBE_MAP_SEAMLESS: 0x884f, DITHER: 0x0bd0 };
const LONGEST_TEXT = 16_384;

/** WebGL2's calls on the current desktop context, whose functions `find` gives by name. */
export function nativeGl(find: (name: string) => unknown): Gl {
  const bind = (name: string, letters: string): Call => {
    const [result = "", ...parameters] = [...letters].map((letter) => TYPES[letter] ?? "");
    const address = find(`gl${name.charAt(0).toUpperCase()}${name.slice(1)}`);
    if (!address) throw new Error(`the driver lacks ${name}`);
    return koffi.decode(address, koffi.proto("__stdcall", result, parameters)) as Call;
  };
  const [number, second] = [new Int32Array(1), new Int32Array(1)];
  const text = Buffer.alloc(LONGEST_TEXT);
  const taken = (): string => text.toString("utf8", 0, text.indexOf(0));
  /** For a call that writes a number to its last argument. */
  const asking = (call: Call, ...first: unknown[]): Call => {
    return (...values) => {
      call(...first, ...values, number);
      return number[0] ?? 0;
    };
  };
  const logOf = (call: Call) => (item: number) => {
    call(item, text.length, null, text.fill(0));
    return taken();
  };
  const deleting = (call: Call) => (item: number) => call(1, Uint32Array.of(item));
  const shaderSource = koffi.decode(
    find("glShaderSource"),
    koffi.proto("__stdcall", "void", ["uint", "int", "const char **", "void *"]),
  ) as Call;
  const [activeUniform, uniformLocation] = [bind("getActiveUniform", "vuuipppp"), bind("getUniformLocation", "ius")];
  const gl: Record<string, unknown> = {
    ...Object.fromEntries(Object.entries(SAME).map(([name, letters]) => [name, bind(name, letters)])),
    shaderSource: (shader: number, source: string) => shaderSource(shader, 1, [source], null),
    getShaderParameter: asking(bind("getShaderiv", "vuup")),
    getProgramParameter: asking(bind("getProgramiv", "vuup")),
    getShaderInfoLog: logOf(bind("getShaderInfoLog", "vuipp")),
    getProgramInfoLog: logOf(bind("getProgramInfoLog", "vuipp")),
    createTexture: asking(bind("genTextures", "vip"), 1),
    createSampler: asking(bind("genSamplers", "vip"), 1),
    createFramebuffer: asking(bind("genFramebuffers", "vip"), 1),
    deleteTexture: deleting(bind("deleteTextures", "vip")),
    deleteFramebuffer: deleting(bind("deleteFramebuffers", "vip")),
    getActiveUniform(program: number, index: number) {
      activeUniform(program, index, text.length, null, number, second, text);
      return { name: taken(), size: number[0], type: second[0] };
    },
    getUniformLocation(program: number, name: string) {
      const location = uniformLocation(program, name);
      return location < 0 ? null : location;
    },
  };
  for (const length of [1, 2, 3, 4]) {
    for (const name of ["f", "i", "ui"].map((type) => `uniform${length}${type}v`)) {
      const call = bind(name, "viip");
      gl[name] = (location: number, values: Float32Array) => call(location, values.length / length, values);
    }
  }
  for (const shape of MATRICES) {
    const [call, length] = [bind(`uniformMatrix${shape}fv`, "viibp"), Number(shape[0]) * Number(shape.at(-1))];
    gl[`uniformMatrix${shape}fv`] = (location: number, transpose: boolean, values: Float32Array) =>
      call(location, values.length / length, transpose, values);
  }
  const integer = asking(bind("getIntegerv", "vup"));
  if (10 * integer(NATIVE.MAJOR_VERSION) + integer(NATIVE.MINOR_VERSION) >= 42) {
    gl.bindImageTexture = bind("bindImageTexture", "vuuiiiuu");
    gl.memoryBarrier = bind("memoryBarrier", "vu");
  }
  // WebGL2 starts with a vertex array and with seamless cubes.
  bind("bindVertexArray", "vu")(asking(bind("genVertexArrays", "vip"), 1)());
  bind("enable", "vu")(NATIVE.CUBE_MAP_SEAMLESS);
  bind("disable", "vu")(NATIVE.DITHER);
  return gl as unknown as Gl;
}
