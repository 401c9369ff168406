import { RECORD_KEYS } from "../../settings/lineage.ts";
import { isCallForm } from "../../settings/parse.ts";
import { parseCallForm, type Spans } from "../../settings/parse-call-form.ts";
import { printRecords, printSetting, printSetup } from "../../settings/print.ts";
import type { Setup } from "../../settings/setup.ts";
import type { Call, Syntax } from "../../settings/syntax.ts";

/**
 * The text of a scene that means `from`, changed to mean `to`, which differs from it in records and refs. The author's
 * spelling and line breaks stay, but for a part that is in rototiller's form.
 */
export function writeRecords(source: string, from: Setup, to: Setup): string {
  if (from === to) return source;
  if (!isCallForm(source)) return printSetup(from) === printSetup(to) ? source : printSetup(to);
  const spans: Spans = new Map();
  const splices: [start: number, end: number, text: string][] = [];
  const spanOf = (syntax: Syntax): readonly [number, number] => spans.get(syntax) ?? [0, 0];

  const changeModule = (syntax: Syntax, old: Setup, next: Setup): void => {
    if (old === next || printSetup(old) === printSetup(next)) return;
    if (syntax.kind === "call" && syntax.entries.length > 0) changeCall(syntax, old, next);
    else splices.push([...spanOf(syntax), printSetup(next)]);
  };

  const changeCall = (call: Call, old: Setup, next: Setup): void => {
    const added: string[] = [];
    for (const [key, param] of Object.entries(next.params)) {
      const [was, setting] = [old.settings[key], next.settings[key]];
      if (was === setting || printSetting(param, was) === printSetting(param, setting)) continue;
      const value = call.entries.find((entry) => entry.key?.toLowerCase() === key.toLowerCase())?.value;
      const items = setting as readonly Setup[];
      if (!value) added.push(`${key}=${printSetting(param, setting)}`);
      else if (param.kind === "module") changeModule(value, was as Setup, setting as Setup);
      else if (value.kind === "list" && value.items.length === items.length) {
        for (const [at, item] of value.items.entries())
          changeModule(item, (was as Setup[])[at] as Setup, items[at] as Setup);
      } else splices.push([...spanOf(value), printSetting(param, setting)]);
    }
    const isRecord = (key = ""): boolean => Object.values<string>(RECORD_KEYS).includes(key.toLowerCase());
    const isSame = old.keysFrom === next.keysFrom && old.seedFrom === next.seedFrom;
    const kept = call.entries.filter(({ key }) => isSame || !isRecord(key));
    if (!isSame) added.push(...printRecords(next));
    const [start, end] = spanOf(call);
    if (kept.length === 0) {
      splices.push([start, end, added.length > 0 ? `${call.name}(${added.join(", ")})` : call.name]);
      return;
    }
    // An entry reaches from the end of the one before it, so that its comma goes with it.
    let entryStart = source.indexOf("(", start) + 1;
    let isFirst = true;
    for (const entry of call.entries) {
      const entryEnd = spanOf(entry.value)[1];
      const comma = /^\s*,\s*/.exec(source.slice(entryStart, entryEnd))?.[0];
      if (!kept.includes(entry)) splices.push([entryStart, entryEnd, ""]);
      else if (isFirst && comma) splices.push([entryStart, entryStart + comma.length, ""]);
      isFirst &&= !kept.includes(entry);
      entryStart = entryEnd;
    }
    splices.push([entryStart, entryStart, added.map((entry) => `, ${entry}`).join("")]);
  };

  changeModule(parseCallForm(source, "", spans), from, to);
  return splices
    .sort((a, b) => b[0] - a[0] || b[1] - a[1])
    .reduce((text, [start, end, part]) => text.slice(0, start) + part + text.slice(end), source);
}
