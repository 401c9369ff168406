import type { Channel, ShaderSource, StockName } from "../../shader-source.ts";

/** What a dialect makes of a file. The rest is noted while the files are read. */
export type Translation = Omit<ShaderSource, "files" | "warnings">;

export function stock(name: StockName, more: Partial<Channel> = {}): Channel {
  return { feed: { kind: "stock", name }, filter: "linear", wrap: "clamp", ...more };
}

/** For a sampler that ought to be given a module. */
export function standIn(name: StockName, sampler: string, input: number, more: Partial<Channel> = {}): Channel {
  const warning = `${sampler} has a stand-in. Give it a picture as item ${input + 1} of inputs=[...].`;
  return stock(name, { wrap: "repeat", input, warning, ...more });
}

/** A property of parsed JSON, whatever that turns out to be. */
export function field(owner: unknown, key: string): unknown {
  return typeof owner === "object" && owner !== null ? (owner as Record<string, unknown>)[key] : undefined;
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}
