import type { Stage } from "../module/stage.ts";
import type { DrawingOptions } from "./options.ts";

/** What `--print-pipes` and `--print-module-contexts` ask for at a time; undefined if neither was given. */
export function describeStream({ stream }: Stage, seconds: number, options: DrawingOptions): string | undefined {
  const sections: string[] = [];
  if (options.printModuleContexts) {
    sections.push(
      "Module contexts",
      ...[...stream.contexts.values()].map(({ path, module }) => ` ${path}: ${module.name}`),
    );
  }
  if (options.printPipes) {
    // Seven digits print a float32 key as it was typed.
    const lines = [...stream.pipes.values()].map(
      (pipe) => ` ${pipe.path}: ${Number(pipe.valueAt(seconds).toPrecision(7))}`,
    );
    sections.push([`Pipes at ${seconds.toFixed(3)} s`, ...lines].join("\n"));
  }
  return sections.length > 0 ? sections.join("\n") : undefined;
}
