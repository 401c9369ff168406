import { quoted } from "../support/nearest.ts";
import { printSetting } from "./print.ts";
import { nestedSetups, type Scalar, type Setup } from "./setup.ts";

/** A colour this many times as bright as white is more likely written in levels up to 255. */
const BRIGHTEST_LIKELY = 4;

/** What is valid in a setup and all within it, but probably does not mean what its author thinks. */
export function doubtsAbout(setup: Setup, path: string): string[] {
  const doubts: string[] = [];
  for (const [key, param] of Object.entries(setup.params)) {
    const channels = setup.settings[key] as readonly Scalar[];
    if (param.kind !== "color" || !setup.given.has(key) || !channels?.some(isTooBright)) continue;
    const problem = `${printSetting(param, channels)} is far brighter than white, since channels run from 0 to 1.`;
    doubts.push(`${path}/${key}: ${problem} For levels up to 255, write #rrggbb or rgb(r, g, b).`);
  }
  if (setup.label !== undefined && setup.label !== setup.label.normalize()) {
    doubts.push(
      `${path}: the label ${quoted(setup.label)} holds an accent as a separate character, so its tracks and its ` +
        "random seed are not those of the same word as it is usually typed. Type it again, unless its tracks are spelled so too.",
    );
  }
  const target = setup.schema.name === "ref" ? `${setup.settings.scene}${setup.settings.path}` : "";
  if (target !== target.normalize()) {
    const problem = `${quoted(target)} holds an accent as a separate character`;
    doubts.push(`${path}: ${problem}, so it does not name a label that is typed as usual.`);
  }
  return [...doubts, ...nestedSetups(setup).flatMap((nested) => doubtsAbout(nested.setup, `${path}/${nested.path}`))];
}

function isTooBright(channel: Scalar): boolean {
  return (typeof channel === "number" ? channel : "max" in channel ? channel.max : 0) > BRIGHTEST_LIKELY;
}
