import { bpmOf, tempoOf, withChangesMoved } from "../../rocket/tempo.ts";
import { parseBpm, printBpm } from "./bpm-setting.ts";

/** The `bpm` setting with its changes at other rows. Undefined where none of them moves. */
export function moveTempo(written: string | undefined, move: (row: number) => number): string | undefined {
  if (written === undefined) return undefined;
  const tempo = tempoOf(parseBpm(written), 1);
  if (!tempo.changes?.some(({ row }) => move(row) !== row)) return undefined;
  return printBpm(bpmOf(withChangesMoved(tempo, move)));
}
