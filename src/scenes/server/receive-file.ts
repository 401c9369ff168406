import { createHash } from "node:crypto";
import { createReadStream, createWriteStream, existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { join, parse } from "node:path";
import { pipeline } from "node:stream/promises";
import { writeError } from "../../export/pending-file.ts";
import { printText } from "../../settings/print.ts";
import { sceneForShader } from "../../shader/scene-for-shader.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { temporaryIn } from "../../support/temporary.ts";
import { MUSIC_FILE } from "../list-files.ts";
import type { FileKind, ReceivedFile } from "../protocol.ts";

const MAXIMUM_BYTES = 4 * 2 ** 30;
const MAXIMUM_TEXT_BYTES = 16 * 2 ** 20;
/** No other file is taken, so a client cannot put code or settings into the demo's folder. */
const KINDS: Readonly<Record<FileKind, RegExp>> = {
  picture: /\.(png|jpe?g|webp|avif|bmp|svg)$/i,
  clip: /\.(gif|mp4|m4v|mov|mkv|webm|avi|mpe?g|ogv|wmv|flv|mts)$/i,
  font: /\.(ttf|otf|woff2?)$/i,
  song: MUSIC_FILE,
  shader: /\.(glsl|frag|fs|fsh|vs|shader|inc|h|json)$/i,
  text: /\.(txt|nfo)$/i,
};
const MODULES: Partial<Record<FileKind, string>> = { picture: "image", clip: "video", text: "scroller" };

/** Copies an uploaded file into the demo's folder. It replaces nothing, and uses a copy that is already there. */
export async function receiveFile(folder: string, given: string, body: IncomingMessage): Promise<ReceivedFile> {
  const named = (Object.keys(KINDS) as FileKind[]).find((candidate) => KINDS[candidate].test(given));
  if (!named) throw new InputError(`${quoted(given)} is not a picture, clip, font, song, shader or text, by its name.`);
  const isText = named === "shader" || named === "text";
  const limit = isText ? MAXIMUM_TEXT_BYTES : MAXIMUM_BYTES;
  if (!(Number(body.headers["content-length"]) <= limit)) {
    throw new InputError(`${quoted(given)} must state its length, and be at most ${limit / 2 ** 20} MiB.`);
  }
  const temporary = temporaryIn(folder);
  try {
    await pipeline(body, createWriteStream(temporary.path, { flags: "wx" }));
    const text = isText ? readFileSync(temporary.path, "utf8") : "";
    // An ISF shader's vertex shader is no scene, but must lie beside it.
    const isVertex = /\.vs$/i.test(given);
    const isScene = isText && !isVertex && sceneForShader(given, text) !== undefined;
    if (!isScene && /\.json$/i.test(given)) {
      throw new InputError(`${quoted(given)} has no main, mainImage or transition function, so it is not a shader.`);
    }
    const kind = isScene ? "shader" : named;
    const isIncluded = kind === "shader" && !isScene && !isVertex;
    const place = kind === "shader" ? "shaders" : "assets";
    const file = `${place}/${await moveInto(join(folder, place), safeName(given), temporary.path, isIncluded)}`;
    const module = MODULES[kind];
    return {
      kind,
      file,
      settings: isScene ? sceneForShader(file, text) : module && `${module}(file=${printText(file)})`,
    };
  } catch (error) {
    throw writeError(safeName(given), error);
  } finally {
    temporary.remove();
  }
}

/** One name that every system takes. A `%` would make it a sequence of pictures. */
function safeName(given: string): string {
  const { name, ext } = parse(given.normalize("NFC").replace(/[\p{Cc}<>:"/\\|?*%]/gu, "-"));
  const stem = name.replace(/^[.\s-]+/, "").slice(0, 60) || "file";
  return (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(stem) ? `file-${stem}` : stem) + ext;
}

/** Gives the name that the file got. One that others find by its name, `isIncluded`, would be of no use under another. */
async function moveInto(folder: string, wanted: string, source: string, isIncluded: boolean): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const { name, ext } = parse(wanted);
  for (let copy = 1; ; copy++) {
    const candidate = copy === 1 ? wanted : `${name}-${copy}${ext}`;
    const path = join(folder, candidate);
    if (!existsSync(path)) renameSync(source, path);
    else if ((await digestOf(path)) !== (await digestOf(source))) {
      if (!isIncluded) continue;
      throw new InputError(
        `The demo has another ${quoted(wanted)}, which shaders go on including. Save yours over ${path}, or rename it.`,
      );
    }
    return candidate;
  }
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}
