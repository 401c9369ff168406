import { createHash } from "node:crypto";
import { createRequire, SourceMap } from "node:module";
import { resolve } from "node:path";
import { compileFunction } from "node:vm";
import * as tapline from "../index.ts";
import { defineModule, type Module } from "../module/define-module.ts";
import { NotAKernel } from "../render/check-arguments.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { portableMath } from "../support/portable-math.ts";
import { timeLimit } from "../threads/time-limit.ts";
import type { Bundle } from "./bundle.ts";
import { LIMIT_ASYNC, limitAssets, limitAsync } from "./limit-async.ts";
import { MisspeltKernels } from "./misspelt-kernels.ts";
import { shownPath } from "./module-files.ts";

/** Plain properties, which the optimizer can inline into a loop over pixels where it cannot a namespace's getters. */
const API: unknown = Object.fromEntries(Object.entries(tapline));
/** Stands for a bundle in stack traces. */
const SCRIPT = "tapline-module-";

/**
 * Runs a bundle, and gives its module, or undefined for a helper file. Unlike an import, it can be collected once
 * nothing uses it. What it throws, now or in a frame, is traced to its source file and line.
 */
export function evaluateModule({ code, map }: Bundle, file: string, folder: string): Module | undefined {
  const digest = createHash("sha256").update(code).digest("hex").slice(0, 16);
  const misspelt = new MisspeltKernels();
  const explain = (error: unknown): string => {
    const message = (error instanceof NotAKernel && misspelt.describe()) || messageOf(error);
    return `${placeOf(error, SCRIPT + digest, map, folder) ?? shownPath(file)}: ${message}`;
  };
  try {
    const script: { exports: { default?: Partial<Module> } } = { exports: {} };
    const require = (name: string): unknown => (name === "tapline" ? API : createRequire(file)(name));
    const names = ["module", "exports", "require", "Math", "limitAsync", "watchKernels"];
    const run = compileFunction(code + LIMIT_ASYNC, names, { filename: SCRIPT + digest });
    timeLimit.call(() => run(script, script.exports, require, portableMath, limitAsync, misspelt.watch));
    const exported = script.exports.default;
    if (typeof exported !== "object" || !exported?.draw) return undefined;
    return { ...guarded(defineModule(exported as Module), explain), authored: { code, digest, explain } };
  } catch (error) {
    throw new InputError(explain(error));
  }
}

/** The functions that run while a scene is made must not throw, since they have no region to show an error in. */
function guarded(module: Module, explain: (error: unknown) => string): Module {
  const { follows } = module;
  return {
    ...module,
    create(context, settings): unknown {
      return module.create?.(
        Object.defineProperty(context, "assets", { value: limitAssets(context.assets) }),
        settings,
      );
    },
    check(setup): string | undefined {
      try {
        return timeLimit.call(() => {
          for (const { when } of Object.values(module.params)) when?.(setup.settings);
          follows?.(setup.settings);
          return module.check?.(setup);
        });
      } catch (error) {
        return explain(error);
      }
    },
  };
}

/** FILE:LINE of the innermost call within a bundle. */
function placeOf(error: unknown, script: string, map: string, folder: string): string | undefined {
  const [, line, column] = new RegExp(`${script}:(\\d+):(\\d+)`).exec(String((error as Error | null)?.stack)) ?? [];
  if (line === undefined) return undefined;
  const entry = new SourceMap(JSON.parse(map)).findEntry(Number(line) - 1, Number(column) - 1);
  if (!("originalSource" in entry) || entry.originalSource === undefined) return undefined;
  return `${shownPath(resolve(folder, decodeURIComponent(entry.originalSource)))}:${entry.originalLine + 1}`;
}
