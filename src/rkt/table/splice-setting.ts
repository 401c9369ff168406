import { isScalar, type Node, parseDocument, type YAMLMap } from "yaml";
import { yamlScalar } from "./yaml-scalar.ts";

/**
 * A demo file's text with one setting given a value, or with undefined, removed. Comments stay. A new setting goes
 * before the scenes, which tend to be long.
 */
export function spliceSetting(source: string, name: string, text: string | undefined, ascii = false): string {
  const top = parseDocument(source, { schema: "failsafe", uniqueKeys: false }).contents as YAMLMap<Node, Node | null>;
  const find = (wanted: string): (typeof top.items)[number] | undefined =>
    top.items.find(({ key }) => isScalar(key) && String(key.value).trim().toLowerCase() === wanted);
  const replace = (from: number, to: number, inserted: string): string =>
    source.slice(0, from) + inserted + source.slice(to);
  const isTempoMap = name === "bpm" && text?.startsWith("{");
  const value = text === undefined || isTempoMap ? text : yamlScalar(text, { flow: top.flow, ascii });

  const pair = find(name);
  if (!pair) {
    if (value === undefined) return source;
    const next = startOf(find("scenes")?.key ?? top.items[0]?.key) ?? source.lastIndexOf("}");
    if (top.flow) return replace(next, next, `"${name}": ${value}, `);
    // The comments just above the next setting belong to it.
    const [comments = "", indent = ""] = /(?<=^|\n)(?: *#.*\r?\n)*( *)$/.exec(source.slice(0, next)) ?? [];
    const at = next - comments.length || next - indent.length;
    return replace(at, at, `${indent}${name}: ${value}${/\r?\n/.exec(source)?.[0] ?? "\n"}`);
  }
  const [start, colon] = [startOf(pair.key) ?? 0, source.indexOf(":", pair.key.range?.[1]) + 1];
  const written = source.slice(startOf(pair.value) ?? colon, pair.value?.range?.[1] ?? colon).trimEnd();
  const end = written === "" ? colon : (startOf(pair.value) ?? colon) + written.length;
  if (value !== undefined) return replace(colon, end, ` ${value}`);
  const rest = (top.flow ? /^\s*,?\s*/ : /^[ \t]*(\r?\n *)?/).exec(source.slice(end))?.[0] ?? "";
  return replace(start, end + rest.length, "");
}

function startOf(node: Node | null | undefined): number | undefined {
  return node?.range?.[0];
}
