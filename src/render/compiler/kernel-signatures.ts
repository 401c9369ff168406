import { InputError } from "../../support/errors.ts";
import { argumentOffset, type Kernel, type KernelLibrary, type ParameterType } from "../kernel-types.ts";

export interface Signature {
  readonly name: string;
  readonly target: Kernel["target"];
  readonly parameters: readonly { readonly name: string; readonly type: ParameterType }[];
}

const TARGETS: readonly string[] = ["Band", "Cover", "Slice"] satisfies Kernel["target"][];
const COMMON_TYPES: ParameterType[] = [
  "i32",
  "u32",
  "f32",
  "f64",
  "bool",
  "Color",
  "Floats",
  "Ints",
  "Bytes",
  "Texture",
];
const DRAWING_TYPES: ParameterType[] = [...COMMON_TYPES, "Rows", "Paint"];

/** Comments become spaces, so that everything keeps its line. */
export function withoutComments(source: string): string {
  return source.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, (comment) => comment.replace(/[^\n]/g, " "));
}

/** The kernels of a file: its exported functions. */
export function readSignatures(source: string, file: string): Signature[] {
  const code = withoutComments(source);
  return [...code.matchAll(/^export function (\w+)\(([^)]*)\)/gm)].map((match) => {
    const [, name = "", list = ""] = match;
    const place = `${file}:${code.slice(0, match.index).split("\n").length}: kernel "${name}"`;
    const [target, ...parameters] = [...list.matchAll(/(\w+)\s*:\s*([^,]+)/g)].map(([, name = "", type = ""]) => ({
      name,
      type: type.trim() as ParameterType,
    }));
    if (!target || !TARGETS.includes(target.type)) {
      throw new InputError(`${place} must take a Band, a Cover or a Slice first. Do not export helper functions.`);
    }
    const kind = target.type as Kernel["target"];
    const allowed = kind === "Slice" ? COMMON_TYPES : DRAWING_TYPES;
    const wrong = parameters.find(({ type }) => !allowed.includes(type));
    if (wrong) throw new InputError(`${place} cannot take "${wrong.name}: ${wrong.type}". Use ${allowed.join(", ")}.`);
    return { name, target: kind, parameters };
  });
}

function loadArgument(type: ParameterType, index: number): string {
  const offset = argumentOffset(index);
  if (type === "Bytes") return `load<usize>(at, ${offset})`;
  if (type === "Color") return `load<u32>(at, ${offset})`;
  if (/^[a-z]/.test(type)) return `load<${type}>(at, ${offset})`;
  return `changetype<lib.${type === "Paint" ? "Rows" : type}>(load<usize>(at, ${offset}))`;
}

/** The statement that lets a checked kernel write to an argument. */
function allowWrites(type: ParameterType, index: number): string {
  const offset = argumentOffset(index);
  if (type === "Texture") return `${loadArgument(type, index)}.allowWrites();`;
  if (!["Floats", "Ints", "Bytes"].includes(type)) return "";
  return `lib.allowWrites(load<usize>(at, ${offset}), load<usize>(at, ${offset + 4}));`;
}

/** AssemblyScript that gives every kernel the one signature that the pool calls. */
export function entryPointsSource(signatures: readonly Signature[], importPath: string): string {
  const entryPoints = signatures.map(({ name, target, parameters }) => {
    const entered =
      target === "Slice"
        ? "lib.enterSlice(load<i32>(at), load<i32>(at, 4), job, scratch)"
        : "lib.enterBand(changetype<lib.Rows>(load<usize>(at)), job, thread, scratch)";
    const values = ["target", ...parameters.map(({ type }, index) => loadArgument(type, index))];
    return `export function ${name}(at: usize, job: i32, thread: usize, scratch: usize): void {
      const target = ${entered};
      if (isDefined(CHECK_WRITES)) { ${parameters.map(({ type }, index) => allowWrites(type, index)).join(" ")} }
      kernels.${name}(${values.join(", ")});
    }`;
  });
  const imports = [`import * as lib from "tapline/kernel";`, `import * as kernels from ${JSON.stringify(importPath)};`];
  return [...imports, ...entryPoints].join("\n");
}

/** The TypeScript that a module imports: each kernel's code and the types of its arguments, then `shared`. */
export function bindingsSource(
  signatures: readonly Signature[],
  library: KernelLibrary,
  shared: readonly string[],
): string {
  const members = signatures.map(({ name, target, parameters }) => {
    const types = parameters.map((parameter) => `${parameter.name}: tapline.KernelArguments["${parameter.type}"]`);
    const names = parameters.map((parameter) => parameter.name);
    const fields = JSON.stringify({ name, target, parameters: parameters.map(({ type }) => type), names }).slice(1, -1);
    const kind = target === "Slice" ? "ComputeKernel" : "DrawKernel";
    return `  ${name}: { library: $library, ${fields} } as tapline.${kind}<[${types.join(", ")}]>,`;
  });
  return [
    "// Generated from the kernel file beside this one. Do not edit.",
    'import type * as tapline from "tapline";',
    `const $library: tapline.KernelLibrary = ${JSON.stringify(library)};`,
    "const $kernels = {",
    ...members,
    "};",
    ...shared,
    "export default $kernels;\n",
  ].join("\n");
}
