import { type Setup, setupsIn } from "../settings/setup.ts";

/** The `file` of each shader within a setup. */
export function shaderFilesOf(setup: Setup): string[] {
  return setupsIn(setup).flatMap(({ schema, settings }) =>
    schema.withFile && settings.file ? String(settings.file) : [],
  );
}
