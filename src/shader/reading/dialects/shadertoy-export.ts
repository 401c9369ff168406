import { InputError, messageOf } from "../../../support/errors.ts";
import { type Channel, FILTERS, type Pass, type StockName } from "../../shader-source.ts";
import { declarationsIn } from "../declarations.ts";
import { added, type Listing, withIncludes } from "../listing.ts";
import { plainText } from "../plain-text.ts";
import { beside, type Reading } from "../shader-files.ts";
import { authorsUniforms } from "../uniforms.ts";
import { field, listOf, stock, type Translation } from "./dialect.ts";
import { CHANNELS, SUPPLIED, shadertoyProgram } from "./shadertoy.ts";

/** The site's textures that are data rather than photographs, by the start of their files' names. */
const DATA_TEXTURES: Readonly<Record<string, StockName>> = {
  f735be: "colorNoise",
  cb49c0: "colorNoise",
  "3083c7": "smallColorNoise",
  "0c7bf5": "grayNoise",
  "0a4056": "smallGrayNoise",
  "85a6d6": "bayer",
  "08b42b": "noFont",
};
const PHOTOGRAPHS: readonly StockName[] = ["stone", "rust", "moss", "tiles"];
const SAMPLER_TYPES: Readonly<Record<string, string>> = { cubemap: "samplerCube", volume: "sampler3D" };

/** The JSON that the site, its API and its browser extensions export. */
export function readShadertoyExport(text: string, file: string, reading: Reading): Translation {
  const all = passesIn(text, file);
  const ofType = (type: string): unknown[] => all.filter((pass) => field(pass, "type") === type);
  const [image] = ofType("image");
  if (!image) throw new InputError(`${file} has no image pass. Export the shader from Shadertoy again.`);
  if (ofType("cubemap").length > 0) {
    throw new InputError(`${file} has a Cube A pass, which tapline cannot run. Draw it in a buffer instead.`);
  }
  if (ofType("sound").length > 0) reading.warnings.add(`${file}: its sound pass is left out.`);
  const listingOf = (pass: unknown): Listing => {
    const code = plainText(String(field(pass, "code") ?? ""));
    return withIncludes(code, file, reading, `${file} (${nameOf(pass)})`);
  };
  const common = ofType("common").flatMap((pass) => [...listingOf(pass), ...added("")]);
  const buffers = ofType("buffer").sort((a, b) => (nameOf(a).slice(-1) < nameOf(b).slice(-1) ? -1 : 1));
  const targets = buffers.map((pass) => String(field(listOf(field(pass, "outputs"))[0], "id") ?? nameOf(pass)));
  const parts = [...buffers, image].map((pass, program) => {
    const listing = [...common, ...listingOf(pass)];
    const declarations = declarationsIn(listing);
    const inputs = CHANNELS.map((_, at) => listOf(field(pass, "inputs")).find((one) => field(one, "channel") === at));
    const samplers = inputs.map((input) => SAMPLER_TYPES[typeOf(input)] ?? "sampler2D");
    const channels = inputs.map((input, at) => [CHANNELS[at], channelOf(input, at, targets, file, reading)]);
    const drawn: Pass = { program, target: targets[program], channels: Object.fromEntries(channels) };
    return { declarations, drawn, program: shadertoyProgram(listing, declarations, samplers) };
  });
  const declarations = parts.flatMap((part) => part.declarations);
  return {
    dialect: "Shadertoy",
    uniforms: authorsUniforms(declarations, SUPPLIED, reading),
    supplied: SUPPLIED,
    inputs: CHANNELS,
    programs: parts.map(({ program }) => program),
    passes: parts.map(({ drawn }) => drawn),
    buffers: Object.fromEntries(targets.map((name) => [name, { format: "float", persistent: true }])),
  };
}

function passesIn(text: string, file: string): readonly unknown[] {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not whole JSON (${messageOf(error)}). Export the shader from Shadertoy again.`);
  }
  const shaders = listOf(field(json, "shaders") ?? (Array.isArray(json) ? json : [field(json, "Shader") ?? json]));
  if (shaders.length > 1) throw new InputError(`${file} holds ${shaders.length} shaders. Give each a file of its own.`);
  return listOf(field(shaders[0], "renderpass"));
}

function nameOf(pass: unknown): string {
  return String(field(pass, "name") || field(pass, "type"));
}

function typeOf(input: unknown): string {
  return String(field(input, "type") ?? field(input, "ctype") ?? "");
}

function channelOf(given: unknown, input: number, targets: string[], file: string, reading: Reading): Channel {
  const type = typeOf(given);
  const sampler = field(given, "sampler");
  const filter = FILTERS.find((name) => name === field(sampler, "filter")) ?? "linear";
  const wrap = field(sampler, "wrap") === "repeat" ? "repeat" : "clamp";
  const id = String(field(given, "id"));
  if (type === "buffer" && targets.includes(id)) return { feed: { kind: "buffer", name: id }, filter, wrap };
  if (/^(music|mic)/.test(type)) return { feed: { kind: "sound", name: "shadertoy" }, filter, wrap, input };
  if (["", "buffer", "keyboard"].includes(type)) return stock("zero", { input });
  const missing = `${CHANNELS[input]} has a stand-in for Shadertoy's own ${type}.`;
  if (type in SAMPLER_TYPES)
    return stock(type === "volume" ? "noiseVolume" : "sky", { filter, wrap, warning: missing });
  const media = String(field(given, "filepath") ?? field(given, "src") ?? "").replace(/.*[\\/]/, "");
  const isPicture = /\.(png|jpe?g)$/i.test(media);
  const name = isPicture ? reading.find([beside(file, media), beside(file, `media/a/${media}`)]) : undefined;
  const topFirst = String(field(sampler, "vflip")) !== "true";
  if (name) return { feed: { kind: "image", name, topFirst }, filter, wrap, input };
  const photograph = PHOTOGRAPHS[(media.charCodeAt(0) || 0) % PHOTOGRAPHS.length] as StockName;
  const remedy = `Give it item ${input + 1} of inputs=[...]${isPicture ? `, or put ${media} beside the shader` : ""}.`;
  return stock(DATA_TEXTURES[media.slice(0, 6)] ?? photograph, {
    filter,
    wrap,
    input,
    warning: `${missing} ${remedy}`,
  });
}
