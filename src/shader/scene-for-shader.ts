import { printText } from "../settings/print.ts";
import { dialectOf, END_IMAGE } from "./reading/dialect-of.ts";
import { plainText } from "./reading/plain-text.ts";

/** So that a filter or a transition has something to show from the start. */
const FIRST_INPUTS = ["plasma", "moire"];

/** Whether a text is a shader that leads from one picture to another. */
export function isTransitionShader(text: string): boolean {
  const dialect = dialectOf(plainText(text));
  return dialect === "gl-transitions" || (dialect === "ISF" && text.includes(`"${END_IMAGE}"`));
}

/** The settings of a scene that shows a file, given its path from the demo's folder. Undefined if it is no shader. */
export function sceneForShader(path: string, text: string): string | undefined {
  const dialect = dialectOf(plainText(text));
  if (!dialect) return undefined;
  const images = dialect === "ISF" ? (text.match(/"TYPE"\s*:\s*"image"/g)?.length ?? 0) : 0;
  const inputs = dialect === "gl-transitions" ? FIRST_INPUTS : FIRST_INPUTS.slice(0, images);
  return `shader(file=${printText(path)}${inputs.length > 0 ? `, inputs=[${inputs.join(", ")}]` : ""})`;
}
