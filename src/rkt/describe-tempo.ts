import type { Tempo } from "../../rocket/tempo.ts";
import { counted } from "../support/counted.ts";

const CHANGES_NAMED = 3;

/** Such as "133 bpm", or "133 bpm, then 160 from row 256". */
export function describeTempo({ bpm, changes = [] }: Tempo): string {
  if (changes.length > CHANGES_NAMED) return `${bpm} bpm, then ${counted(changes.length, "change")}`;
  return [`${bpm} bpm`, ...changes.map((change) => `then ${change.bpm} from row ${change.row}`)].join(", ");
}
