import type { PackedShaders } from "../../browser/packed-demo.ts";
import type { Context } from "../../module/context.ts";
import { FolderShaders } from "../../shader/node/folder-shaders.ts";
import { shaderFilesOf } from "../../shader/shader-files-of.ts";
import type { ShaderPlayer } from "../../shader/shader-player.ts";
import type { ShaderSource } from "../../shader/shader-source.ts";
import { messageOf, TaplineError } from "../../support/errors.ts";

/** The shaders of some scenes, each of which has been drawn, translated for WebGL2. */
export async function collectShaders(scenes: readonly Context[], folder: string): Promise<PackedShaders | undefined> {
  const files = new Set(scenes.flatMap(({ setup }) => shaderFilesOf(setup)));
  if (files.size === 0) return undefined;
  const sources: Record<string, ShaderSource> = {};
  for (const file of files) {
    const { translateShader } = await import("../../shader/translation/translate-shader.ts");
    try {
      sources[file] = await translateShader(FolderShaders.of(folder).read(file));
    } catch (error) {
      throw new TaplineError(`Cannot make a page: ${messageOf(error)}`);
    }
  }
  const contexts = scenes.flatMap((scene) => [...scene.tree()]).filter(({ module }) => module.files);
  const facts = contexts.flatMap(({ state }) => (state as ShaderPlayer | undefined)?.facts ?? []);
  // A shader that is made only as the demo plays has not been compiled, so it may read all that it can.
  const unknown = [...files].filter((file) => !contexts.some(({ setup }) => setup.settings.file === file));
  const theirChannels = unknown
    .flatMap((file) => sources[file]?.passes ?? [])
    .flatMap(({ channels }) => Object.values(channels));
  return {
    sources,
    hearMusic: unknown.length > 0 || facts.some(({ reads }) => reads.some(({ feed }) => feed.kind === "sound")),
    haveFeedback:
      theirChannels.some(({ feed }) => feed.kind === "buffer") || facts.some(({ hasFeedback }) => hasFeedback),
  };
}
