import { createCanvas } from "@napi-rs/canvas";
import { FolderShaders } from "../../src/shader/node/folder-shaders.ts";
import { folderWith } from "../support/demo-folder.ts";
import { openRig } from "../support/open-rig.ts";
import type { Rig, RigOptions } from "../support/rig.ts";

export type Files = Record<string, string | Uint8Array>;

export const toy = (body: string, before = "") => `${before}\nvoid mainImage(out vec4 o, in vec2 p) { ${body} }\n`;
export const plain = (body: string, before = "") => `#version 330\nout vec4 o;\n${before}\nvoid main() { ${body} }\n`;
export const isf = (header: object, body: string) => `/*${JSON.stringify(header)}*/\nvoid main() { ${body} }\n`;
export const bonzomatic = (body: string, before = "") => `#version 420 core
uniform float fGlobalTime;
uniform vec2 v2Resolution;
uniform sampler1D texFFT, texFFTSmoothed, texFFTIntegrated;
uniform sampler2D texPreviousFrame, texTex1, texChecker;
layout(location = 0) out vec4 o;
${before}
void main(void) { ${body} }`;

/** A pass of an export. Each input is the id of a buffer, or the site's whole description of one. */
export function pass(name: string, code: string, ...inputs: (string | object)[]) {
  const described = inputs.map((input, channel) => ({
    channel,
    ...(typeof input === "string" ? { id: input, type: "buffer", sampler: { filter: "nearest" } } : input),
  }));
  const type = { Image: "image", Common: "common" }[name] ?? "buffer";
  return { name, type, code, inputs: described, outputs: [{ id: name.at(-1), channel: 0 }] };
}
export const exported = (...renderpass: object[]) => JSON.stringify({ ver: "0.1", info: {}, renderpass });

/** Red and green above, blue and white below. */
export const QUARTERS = (() => {
  const canvas = createCanvas(2, 2);
  const context = canvas.getContext("2d");
  ["red", "lime", "blue", "white"].forEach((color, at) => {
    context.fillStyle = color;
    context.fillRect(at % 2, at >> 1, 1, 1);
  });
  return canvas.encodeSync("png");
})();

export function shaderRig(settings: string, files: Files, options: RigOptions = {}): Promise<Rig> {
  const folder = folderWith({ "q.png": QUARTERS, ...files });
  return openRig(settings, { ...options, folder, modules: [FolderShaders.of(folder).module] });
}

/** A frame as rrggbb, row by row from the top. Every pixel must be opaque. */
export async function colors(rig: Rig, time = 0, width = 2, height = 2): Promise<string> {
  const pixels = Buffer.from(await rig.draw(time, width, height)).toString("hex");
  return pixels.replace(/(.{6})(..)/g, (_, color, alpha) => `${color}${alpha === "ff" ? "" : `/${alpha}`} `).trim();
}

/** In decibels, over red, green and blue. */
export function closeness(a: Uint8Array, b: Uint8Array): number {
  const error = a.reduce((sum, byte, at) => sum + (byte - b[at]!) ** 2, 0) / (0.75 * a.length);
  return 10 * Math.log10(255 ** 2 / error);
}
