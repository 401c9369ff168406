import { InputError, messageOf } from "../../support/errors.ts";
import type { ShaderSource } from "../shader-source.ts";
import { dialectOf, isShadertoyExport } from "./dialect-of.ts";
import { readBonzomatic } from "./dialects/bonzomatic.ts";
import type { Translation } from "./dialects/dialect.ts";
import { readIsf } from "./dialects/isf.ts";
import { readPlain } from "./dialects/plain.ts";
import { readShadertoy } from "./dialects/shadertoy.ts";
import { readShadertoyExport } from "./dialects/shadertoy-export.ts";
import { readTransition } from "./dialects/transition.ts";
import { textOf, withIncludes } from "./listing.ts";
import { Reading, type ShaderFiles } from "./shader-files.ts";

/** Reads a shader of any dialect, with all that it includes. It needs no OpenGL. A bad file is an InputError. */
export function readShader(file: string, files: ShaderFiles): ShaderSource {
  const reading = new Reading(files);
  const translation = translate(file, reading);
  const supplied = Object.entries(translation.supplied).filter(([name]) => isUsed(translation, name));
  return {
    ...translation,
    supplied: Object.fromEntries(supplied),
    files: [...reading.files],
    warnings: [...reading.warnings],
  };
}

/** Whether a name stands anywhere but in its declaration. */
function isUsed({ programs }: Translation, name: string): boolean {
  const use = new RegExp(`\\b${name}\\b(?<!uniform +\\S+ +\\w+)`);
  return programs.some(({ vertex, fragment }) => use.test(fragment.text) || use.test(vertex.text));
}

function translate(file: string, reading: Reading): Translation {
  let text: string;
  try {
    text = reading.text(file);
  } catch (error) {
    throw new InputError(`cannot read ${file}: ${messageOf(error)}. Check the path.`);
  }
  if (isShadertoyExport(text)) return readShadertoyExport(text, file, reading);
  if (dialectOf(text) === "ISF") return readIsf(text, file, reading);
  const listing = withIncludes(text, file, reading);
  switch (dialectOf(textOf(listing))) {
    case "Shadertoy":
      return readShadertoy(listing, reading);
    case "Bonzomatic":
      return readBonzomatic(listing, file, reading);
    case "gl-transitions":
      return readTransition(listing, reading);
    case "GLSL":
      return readPlain(listing, reading);
    default:
      throw new InputError(
        `${file} is not a shader that tapline can run. It needs a function main, mainImage or transition.`,
      );
  }
}
