import { InputError, messageOf } from "../../../support/errors.ts";
import { evaluate } from "../../evaluate.ts";
import type { BufferLayout, Channel, Pass, Uniform } from "../../shader-source.ts";
import { declarationsIn } from "../declarations.ts";
import { END_IMAGE } from "../dialect-of.ts";
import { added, withIncludes } from "../listing.ts";
import { CORNER, codeOf } from "../program.ts";
import { beside, type Reading } from "../shader-files.ts";
import { authorsUniforms } from "../uniforms.ts";
import { blanked } from "../without-comments.ts";
import { field, listOf, standIn, stock, type Translation } from "./dialect.ts";
import { glslTypeOf, uniformOfInput } from "./isf-input.ts";

/** Comments of one line may stand before it. */
const ISF_HEADER = /^((?:\s*\/\/.*\n)*\s*)\/\*(\s*\{[\s\S]*?)\*\//;
const SUPPLIED = {
  PASSINDEX: "pass",
  RENDERSIZE: "resolution",
  TIME: "time",
  TIMEDELTA: "delta",
  DATE: "date",
  FRAMEINDEX: "frame",
} as const;
const COMMON = `uniform int PASSINDEX;
uniform vec2 RENDERSIZE;
uniform float TIME;
uniform float TIMEDELTA;
uniform vec4 DATE;
uniform int FRAMEINDEX;
#define vv_FragNormCoord isf_FragNormCoord
#define IMG_SIZE(image) vec2(textureSize(image, 0))
#define IMG_NORM_PIXEL(image, place) texture(image, place)
#define IMG_PIXEL(image, place) texture(image, (place) / IMG_SIZE(image))
#define IMG_THIS_NORM_PIXEL(image) texture(image, isf_FragNormCoord)
#define IMG_THIS_PIXEL(image) texture(image, isf_FragNormCoord)`;
const FRAGMENT = "in vec2 isf_FragNormCoord;";
const VERTEX = `out vec2 isf_FragNormCoord;
#define vv_vertShaderInit isf_vertShaderInit
void isf_vertShaderInit() {
  isf_FragNormCoord = ${CORNER};
  gl_Position = vec4(2.0 * isf_FragNormCoord - 1.0, 0.0, 1.0);
}`;
const SOUNDS = { audio: "wave", audioFFT: "levels" } as const;

/** The Interactive Shader Format, versions 1 and 2. */
export function readIsf(text: string, file: string, reading: Reading): Translation {
  const [written = "", lead = "", json = ""] = ISF_HEADER.exec(text) ?? [];
  const header = parseHeader(blanked(lead) + json, file);
  const listing = withIncludes(lead + blanked(written.slice(lead.length)) + text.slice(written.length), file, reading);
  const inputs = listOf(field(header, "INPUTS"));
  const images = inputs.filter((input) => field(input, "TYPE") === "image").map((input) => nameOf(input, file));
  const channels: Record<string, Channel> = {};
  const declared: string[] = [];
  const uniforms: Uniform[] = [];
  for (const input of inputs) {
    const [name, type] = [nameOf(input, file), String(field(input, "TYPE"))];
    if (type === "image") {
      const at = images.indexOf(name);
      const below = stock("black", { feed: { kind: "picture", name: "below" }, input: at });
      channels[name] = at === 0 ? below : standIn("stone", name, at, { wrap: "clamp" });
    } else if (type === "audio" || type === "audioFFT") {
      channels[name] = stock("black", { feed: { kind: "sound", name: SOUNDS[type] } });
    } else {
      declared.push(`uniform ${glslTypeOf(type, name, file)} ${name};`);
      uniforms.push(uniformOfInput(input, name, images.includes(END_IMAGE)));
    }
  }
  for (const [name, image] of entriesOf(field(header, "IMPORTED"), file)) {
    const path = beside(file, String(field(image, "PATH")));
    const warning = `${name} has a stand-in, as ${path} does not exist.`;
    channels[name] = stock("stone", reading.find([path]) ? { feed: { kind: "image", name: path } } : { warning });
  }
  const { targets, buffers } = passesOf(header, file, uniforms);
  for (const name of Object.keys(buffers)) channels[name] = stock("black", { feed: { kind: "buffer", name } });
  const before = [COMMON, ...declared, ...Object.keys(channels).map(samplerDeclaration)].join("\n");
  const stem = file.replace(/\.[^./\\]*$/, "");
  const vertexFile = reading.find([`${stem}.vs`, `${stem}.vert`]);
  const vertex = vertexFile
    ? withIncludes(reading.text(vertexFile), vertexFile, reading)
    : added("void main() { isf_vertShaderInit(); }");
  // ISF's hosts turn an int into a uint, as GLSL does from version 400.
  const version = /\buint\b/.test(text) ? 410 : undefined;
  const program = {
    vertex: codeOf(vertex, "vertex", { before: `${before}\n${VERTEX}` }),
    fragment: codeOf(listing, "fragment", { before: `${before}\n${FRAGMENT}`, version }),
  };
  return {
    dialect: "ISF",
    uniforms: [...uniforms, ...authorsUniforms(declarationsIn(listing), SUPPLIED, reading)],
    supplied: SUPPLIED,
    inputs: images,
    programs: [program],
    passes: targets.map((target): Pass => ({ program: 0, target, channels })),
    buffers,
  };
}

/** With the names that other hosts declare beside each image, which some shaders use. */
function samplerDeclaration(name: string): string {
  return `uniform sampler2D ${name};
#define _${name}_imgSize IMG_SIZE(${name})
#define _${name}_imgRect vec4(0.0, 0.0, IMG_SIZE(${name}))
#define _${name}_flip false`;
}

function parseHeader(json: string, file: string): unknown {
  try {
    // Other hosts allow a last comma, and line ends within strings.
    return JSON.parse(json.replace(/,(?=\s*[\]}])|[\t\n]/g, " "));
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
    const line = json.slice(0, offset).split("\n").length;
    throw new InputError(`${file}:${line}: the ISF header is not valid JSON (${messageOf(error)}). Correct it.`);
  }
}

function nameOf(owner: unknown, file: string, key = "NAME"): string {
  const name = typeof owner === "string" ? owner : field(owner, key);
  if (typeof name === "string" && /^[a-z_]\w*$/i.test(name)) return name;
  throw new InputError(`${file}: ${JSON.stringify(name ?? "")} cannot be a ${key} in the ISF header. Use one word.`);
}

/** Version 1 lists things with their names, and version 2 keys them by name. */
function entriesOf(value: unknown, file: string): [string, unknown][] {
  const entries = Array.isArray(value) ? value.map((item) => [item, item]) : Object.entries(value ?? {});
  return entries.map(([name, item]) => [nameOf(name, file), item]);
}

function passesOf(
  header: unknown,
  file: string,
  uniforms: readonly Uniform[],
): { targets: (string | undefined)[]; buffers: Record<string, BufferLayout> } {
  const kept = new Map(entriesOf(field(header, "PERSISTENT_BUFFERS"), file));
  const passes = listOf(field(header, "PASSES"));
  const buffers: Record<string, BufferLayout> = {};
  const known = ["$WIDTH", "$HEIGHT", ...uniforms.map(({ name }) => `$${name}`)];
  const targets = passes.map((pass, index) => {
    if (!field(pass, "TARGET") && index === passes.length - 1) return undefined;
    const name = field(pass, "TARGET") ? nameOf(pass, file, "TARGET") : `tapline_pass${index}`;
    const setting = (key: string): unknown =>
      field(pass, key) ?? field(pass, key.toLowerCase()) ?? field(kept.get(name), key);
    const isOn = (key: string): boolean => !["undefined", "false", "0"].includes(String(setting(key)));
    const [width, height] = ["WIDTH", "HEIGHT"].map((key) => {
      const size = setting(key)?.toString();
      if (size === undefined || evaluate(size, (word) => (known.includes(word) ? [7] : undefined))) return size;
      throw new InputError(`${file}: cannot work out the ${key} "${size}". Use numbers and ${known.join(", ")}.`);
    });
    const persistent = isOn("PERSISTENT") || kept.has(name) || buffers[name]?.persistent === true;
    buffers[name] = { format: isOn("FLOAT") ? "float" : "byte", persistent, width, height };
    return name;
  });
  return { targets: targets.length > 0 ? targets : [undefined], buffers };
}
