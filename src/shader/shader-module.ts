import { defineModule, type Module } from "../module/define-module.ts";
import type { ShaderHost } from "./graphics.ts";
import { BASIC_PARAMS, paramsOf } from "./shader-params.ts";
import type { ShaderPlayer } from "./shader-player.ts";
import type { ShaderSource } from "./shader-source.ts";

/** The `shader` module, with a host's files and graphics. Nothing more is loaded until a scene names a file. */
export function shaderModule(host?: ShaderHost): Module {
  const modules = new WeakMap<ShaderSource, Module>();
  const general: Module = defineModule({
    name: "shader",
    seedless: true,
    description: "A GLSL shader: Shadertoy, Bonzomatic, ISF, gl-transitions or plain. Its uniforms are taps",
    solo: true,
    unlisted: true,
    params: BASIC_PARAMS,
    withFile(file, check): Module {
      if (!host) throw new Error("shaders cannot be read here");
      const source = host.read(file, check);
      const module = modules.get(source) ?? moduleOf(source, host, general);
      modules.set(source, module);
      return module;
    },
    create: (context) => context.path,
    draw(frame, _, path) {
      frame.showProblem({ path, message: 'it has no shader to draw. Give it one, as in shader(file="tunnel.glsl").' });
    },
  });
  return general;
}

function moduleOf(source: ShaderSource, host: ShaderHost, general: Module): Module {
  const channels = source.passes.flatMap((pass) => Object.values(pass.channels));
  const inputs = source.inputs.length > 0 ? `. Its inputs are ${source.inputs.join(", ")}` : "";
  const module: Module<Module["params"], ShaderPlayer> = {
    ...general,
    description: `${source.files[0]}, in the ${source.dialect} dialect${inputs}`,
    params: paramsOf(source).params,
    files: source.files.slice(1),
    hearsMusic: ({ settings }) =>
      channels.some(({ feed }) => feed.kind === "sound") ||
      (source.dialect === "Shadertoy" && settings.music !== "none"),
    async create(context) {
      const { insider } = context;
      const { ShaderPlayer } = await import("./shader-player.ts");
      return ShaderPlayer.open(source, await host.openGraphics(), context, insider);
    },
    draw: (frame, _, player) => player.draw(frame),
  };
  return module as Module;
}
