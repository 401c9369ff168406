import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The part of cross-shader's Emscripten module that we use. Its own entry point starts it in a way that Node refuses. */
interface CrossShader {
  readonly ShaderFormat: { readonly GLSL: unknown };
  readonly ShaderStage: Readonly<Record<Stage, unknown>>;
  compile(source: string, input: object, output: object): string;
}

export type Stage = "Vertex" | "Fragment";

let compiled: WebAssembly.Module | undefined;
let running: CrossShader | undefined;

/**
 * Passes GLSL through glslang and SPIRV-Cross, and gives GLSL ES 3.00. What does not start with `#version` is the log
 * of what went wrong.
 */
export async function crossCompile(text: string, stage: Stage): Promise<string> {
  running ??= (await start()).compiler;
  const { ShaderFormat, ShaderStage } = running;
  const [, version, profile] = /^#version (\d+) (\w+)/.exec(text) ?? [];
  const format = ShaderFormat.GLSL;
  try {
    const input = { format, stage: ShaderStage[stage], es: profile === "es", glslVersion: Number(version) };
    return running.compile(text, input, { format, es: true, glslVersion: 300 });
  } catch {
    // It gives no reason, and its memory may be in any state.
    running = undefined;
    return "it uses something that GLSL ES 3.00 does not have.";
  }
}

/** The module has a `then` of its own, so it cannot be a promise's value. */
function start(): Promise<{ compiler: CrossShader }> {
  const require = createRequire(import.meta.url);
  const create = require("cross-shader/bin/CrossShader.js") as (settings: object) => CrossShader;
  compiled ??= new WebAssembly.Module(readFileSync(require.resolve("cross-shader/bin/CrossShader.wasm")));
  const module = compiled;
  const events: NodeJS.EventEmitter = process;
  const before = new Map(["uncaughtException", "unhandledRejection"].map((name) => [name, events.listeners(name)]));
  return new Promise((resolve) => {
    const compiler = create({
      print: () => {},
      printErr: () => {},
      instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object {
        void WebAssembly.instantiate(module, imports).then(receive);
        return {};
      },
      onRuntimeInitialized: () => resolve({ compiler }),
    });
    // It would end the process on any error of ours.
    for (const [name, known] of before) {
      for (const listener of events.listeners(name))
        if (!known.includes(listener)) events.off(name, listener as () => void);
    }
  });
}
