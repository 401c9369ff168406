import type { Module } from "../../module/define-module.ts";
import { InputError } from "../../support/errors.ts";
import { shaderModule } from "../shader-module.ts";
import type { ShaderSource } from "../shader-source.ts";
import { PageGraphics } from "./page-graphics.ts";

/** The `shader` module of a page, given the shaders that `pack` has translated, by their files. */
export function pageShaders(shaders: Readonly<Record<string, ShaderSource>>): Module {
  const graphics = new PageGraphics();
  return shaderModule({
    read(file) {
      const source = shaders[file];
      if (!source) throw new InputError(`${file} is not in this page. Name every shader in the demo file.`);
      return source;
    },
    openGraphics: async () => graphics,
  });
}
