import type * as AssemblyScript from "assemblyscript";
import { shortestValue } from "../../../rocket/key-value.ts";

/** A constant's value, or a record's size and the place of each of its fields in 32-bit words. */
type Declaration = number | Record<string, number>;

/** The section of the WebAssembly module that carries them, so that a cached kernel needs no compiler. */
const SECTION = "tapline";

/** Notes the constants and the records that a kernel file exports, with the values that the compiler gave them. */
export function noteSharedDeclarations(
  compiler: typeof AssemblyScript,
  program: AssemblyScript.Program,
  path: string,
): void {
  const shared = [...(program.filesByName.get(path)?.exports ?? [])].flatMap(([name, element]) => {
    const declaration =
      element instanceof compiler.Global
        ? constantOf(compiler, element)
        : element instanceof compiler.ClassPrototype && layoutOf(compiler, element);
    return typeof declaration === "number" || declaration ? [[name, declaration]] : [];
  });
  if (shared.length > 0) program.module.addCustomSection(SECTION, new TextEncoder().encode(JSON.stringify(shared)));
}

/** The TypeScript side of what `noteSharedDeclarations` noted. */
export function sharedDeclarationsSource(module: WebAssembly.Module): string[] {
  const [section] = WebAssembly.Module.customSections(module, SECTION);
  const shared: [string, Declaration][] = section ? JSON.parse(new TextDecoder().decode(section)) : [];
  return shared.map(([name, value]) => {
    return `export const ${name} = ${JSON.stringify(value)}${typeof value === "number" ? "" : " as const"};`;
  });
}

/** Undefined for anything but a finite number that is known when the kernel is compiled. */
function constantOf(compiler: typeof AssemblyScript, constant: AssemblyScript.Global): number | undefined {
  const { type, program, internalName } = constant;
  const global = program.module.getGlobal(internalName);
  if (!global || compiler.isGlobalMutable(global)) return undefined;
  const value = compiler.getGlobalInit(global);
  // The compiler has reduced what it could work out to a literal.
  if (compiler.getExpressionId(value) !== compiler.getExpressionId(program.module.i32(0))) return undefined;
  if (type.isIntegerValue && type.size <= 32) {
    return type.isUnsignedIntegerValue ? compiler.getConstValueI32(value) >>> 0 : compiler.getConstValueI32(value);
  }
  if (!type.isFloatValue) return undefined;
  // The shortest decimal of a 32-bit float is what was written: 2.4, not 2.4000000953674316.
  const number =
    type.size === 32 ? Number(shortestValue(compiler.getConstValueF32(value))) : compiler.getConstValueF64(value);
  return Number.isFinite(number) ? number : undefined;
}

/** Fields of under 32 bits have no word of their own, so they count only towards the size. */
function layoutOf(compiler: typeof AssemblyScript, prototype: AssemblyScript.ClassPrototype): Declaration | undefined {
  if (!prototype.hasDecorator(compiler.DecoratorFlags.Unmanaged) || prototype.typeParameterNodes) return undefined;
  const record = prototype.program.resolver.resolveClass(prototype, null);
  if (!record) return undefined;
  const fields = [...(record.members ?? [])].flatMap(([name, member]) => {
    const field = member instanceof compiler.PropertyPrototype ? member.instance : null;
    return field?.isField && field.type.byteSize >= 4 ? [[name, field.memoryOffset / 4]] : [];
  });
  const bytes = record.nextMemoryOffset;
  return { ...Object.fromEntries(fields), WORDS: Math.ceil(bytes / 4), BYTES: bytes };
}
