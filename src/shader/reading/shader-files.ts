import { plainText } from "./plain-text.ts";

/** How the host lets a shader be read. Paths start from the demo's folder. */
export interface ShaderFiles {
  /** Throws an error whose message is the cause, such as "there is no such file". */
  readText(path: string): string;
  exists(path: string): boolean;
}

/** The files that one shader reads, and what there is to warn of. */
export class Reading {
  readonly files = new Set<string>();
  readonly warnings = new Set<string>();

  constructor(private readonly host: ShaderFiles) {}

  text(path: string): string {
    const text = this.host.readText(path);
    this.files.add(path);
    return plainText(text);
  }

  /** The first of some files that exists. It counts as one of the shader's. */
  find(paths: readonly string[]): string | undefined {
    const found = paths.find((path) => this.host.exists(path));
    if (found !== undefined) this.files.add(found);
    return found;
  }
}

/** The path of a file that another names, starting from that other's folder. */
export function beside(file: string, name: string): string {
  if (/^([a-z]:)?[\\/]/i.test(name)) return name;
  const segments = file.split(/[\\/]/).slice(0, -1);
  for (const segment of name.split(/[\\/]/)) {
    const canLeave = ![undefined, "", ".", ".."].includes(segments.at(-1));
    if (segment === ".." && canLeave) segments.pop();
    else if (segment !== ".") segments.push(segment);
  }
  return segments.join("/");
}
