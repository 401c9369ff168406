import { isCallForm } from "../../../settings/parse.ts";
import { parseCallForm } from "../../../settings/parse-call-form.ts";
import { printText } from "../../../settings/print.ts";
import type { Syntax } from "../../../settings/syntax.ts";
import type { FormNode } from "../../protocol.ts";

/** The call form of what was given. */
export function printNode({ module, label, fields }: FormNode): string {
  const entries = fields
    .filter(({ given }) => given)
    .map(({ key, value, items, list }) => {
      const inner = items?.map(printNode).join(", ");
      return `${key}=${value ?? (list ? `[${inner}]` : inner)}`;
    });
  if (label !== undefined) entries.unshift(`label=${printText(label)}`);
  return entries.length === 0 ? module : `${module}(${entries.join(", ")})`;
}

function parsed(source: string): Syntax | undefined {
  try {
    return parseCallForm(source, "");
  } catch {
    return undefined;
  }
}

/** Breaks and indents the call form to fit a width. Anything else is left for the server to judge. */
export function layOut(settings: string, width: number): string {
  const print = (syntax: Syntax, lead: string, indent?: string): string => {
    if (syntax.kind === "text") return lead + printText(syntax.text);
    const [open, close] = syntax.kind === "list" ? ["[", "]"] : [`${syntax.name}(`, ")"];
    const parts =
      syntax.kind === "list"
        ? syntax.items.map((item) => [item, ""] as const)
        : syntax.entries.map(({ key, value }) => [value, key === undefined ? "" : `${key}=`] as const);
    const flatParts = parts.map(([part, key]) => print(part, key));
    const flat = lead + open + flatParts.join(", ") + close;
    if (indent === undefined || indent.length + flat.length <= width) return flat;
    const last = parts.at(-1);
    if (last?.[0].kind === "list") {
      const head = lead + open + flatParts.with(-1, last[1]).join(", ");
      if (indent.length + head.length < width) return print(last[0], head, indent) + close;
    }
    const inner = `${indent}  `;
    const lines: string[] = [];
    for (const [part, key] of parts) {
      const text = print(part, key, inner);
      const shared = `${lines.at(-1)}, ${text}`;
      // Settings share lines; each item of a list has its own.
      const fits = syntax.kind === "call" && shared.length < width && !shared.includes("\n");
      if (lines.length > 0 && fits) lines[lines.length - 1] = shared;
      else lines.push(inner + text);
    }
    return `${lead}${open}\n${lines.join(",\n")}\n${indent}${close}`;
  };
  const syntax = isCallForm(settings) ? parsed(settings) : undefined;
  return syntax ? print(syntax, "", "") : settings;
}

/** What was typed in a field as one value of the call form, so that it cannot spill into its neighbours. */
export function asValue(typed: string): string {
  const trimmed = typed.trim();
  return [trimmed, `[${trimmed}]`].find(parsed) ?? JSON.stringify(trimmed);
}

/** Free text for a one-line field. It stays in its quotes only where it needs escapes. */
export function showText(content: string): string {
  return /^"|\p{Cc}/u.test(content) ? JSON.stringify(content) : content;
}

/** The reverse of `showText`, and of `printText`. */
export function readText(shown: string): string {
  const syntax = shown.startsWith('"') ? parsed(shown) : undefined;
  return syntax?.kind === "text" ? syntax.text : shown;
}
