import type { Setup } from "../../settings/setup.ts";
import { FolderShaders } from "../../shader/node/folder-shaders.ts";
import { shaderFilesOf } from "../../shader/shader-files-of.ts";
import type { ShaderSource } from "../../shader/shader-source.ts";
import { messageOf, TaplineError } from "../../support/errors.ts";

/** The shaders of some scenes, translated for WebGL2, by their files. */
export async function collectShaders(scenes: readonly Setup[], folder: string): Promise<Record<string, ShaderSource>> {
  const shaders: Record<string, ShaderSource> = {};
  for (const file of new Set(scenes.flatMap(shaderFilesOf))) {
    const { translateShader } = await import("../../shader/translation/translate-shader.ts");
    try {
      shaders[file] = await translateShader(FolderShaders.of(folder).read(file));
    } catch (error) {
      throw new TaplineError(`Cannot make a page: ${messageOf(error)}`);
    }
  }
  return shaders;
}
