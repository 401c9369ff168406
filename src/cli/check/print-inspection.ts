import type { Finding } from "../../rkt/check/findings.ts";
import { type PlayedSpan, playedSpans, printRow } from "../../rkt/check/timeline.ts";
import { describeTempo } from "../../rkt/describe-tempo.ts";
import { END_SCENE } from "../../rkt/rkt-settings.ts";
import { describeSchema } from "../../settings/describe.ts";
import { setupsIn } from "../../settings/setup.ts";
import { counted } from "../../support/counted.ts";
import { printTime } from "../../support/print-time.ts";
import type { Inspection } from "./inspect-demo.ts";

/** The title, the tempo and a table of what shows when. */
export function printTimeline(inspection: Inspection): string {
  const { production, sequencer, hasTracks } = inspection;
  const { tempo } = sequencer;
  const heading = `${production.title}: ${counted(sequencer.scenes.size, "scene")}, ${describeTempo(tempo)}, ${counted(tempo.rpb, "row")} a beat`;
  if (!hasTracks) return heading;
  const rows = playedSpans(sequencer).map((span) => {
    const ends = span.slot === END_SCENE || !Number.isFinite(span.to) ? [span.from] : [span.from, span.to];
    const open = ends.length === 1 && span.slot !== END_SCENE ? " on" : "";
    const times = ends.map((row) => printTime(sequencer.secondsAt(row)));
    return [ends.map(printRow).join("-") + open, times.join("-") + open, sceneOf(span, inspection)];
  });
  const table = [["Rows", "Time", "Scene"], ...rows];
  const widths = [0, 1].map((column) => table.reduce((most, cells) => Math.max(most, cells[column]?.length ?? 0), 0));
  const lines = table.map((cells) => `  ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")}`);
  return [heading, "", ...lines].join("\n");
}

/** Each shader's taps, which only its file can tell. Empty where there is no shader. */
export function printShaders({ production }: Inspection): string {
  const shaders = [...production.demo.scenes.values()].flatMap(setupsIn).filter(({ schema }) => schema.files);
  const lines = [...new Set(shaders.map(({ schema }) => schema))].map((schema) => {
    const taps = describeSchema(schema).params.flatMap((param) => param.taps);
    return `  ${schema.description}.\n    Taps: ${taps.join(" ") || "none"}`;
  });
  return lines.join("\n");
}

function sceneOf({ slot, lastSlot }: PlayedSpan, { sequencer, file }: Inspection): string {
  if (slot === END_SCENE) return `${END_SCENE} (the end)`;
  if (slot !== lastSlot) return `${slot} to ${lastSlot} (empty)`;
  const setup = sequencer.scenes.get(slot)?.setup;
  if (!setup) return `${slot} (${file.scenes.has(slot) ? "has an error" : "empty"})`;
  return `${slot} ${setup.schema.name}${setup.label === undefined ? "" : ` "${setup.label}"`}`;
}

/** As compilers print them, so that an editor can jump to the line. */
export function printFinding(path: string, { severity, line, message }: Finding): string {
  return `${path}${line === undefined ? "" : `:${line}`}: ${severity}: ${message.replaceAll("\n", "\n    ")}`;
}
