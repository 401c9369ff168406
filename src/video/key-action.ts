import type { PlayerCommand } from "./video-output.ts";

export type KeyAction = PlayerCommand | "toggle-fullscreen";

/** How far an arrow key seeks. */
export const SEEK_SECONDS = 5;

// Both SDL's names for keys and browsers' names, in lower case.
const ACTIONS = new Map<string, KeyAction>([
  ["escape", "quit"],
  ["space", "toggle-pause"],
  [" ", "toggle-pause"],
  ["left", "seek-back"],
  ["arrowleft", "seek-back"],
  ["right", "seek-forward"],
  ["arrowright", "seek-forward"],
  ["home", "seek-start"],
  ["f", "toggle-fullscreen"],
]);

/** What a key does, in a window or a page. Only seeks repeat while a key is held. */
export function actionForKey(key: string, repeated: boolean): KeyAction | undefined {
  const action = ACTIONS.get(key.toLowerCase());
  return !repeated || action === "seek-back" || action === "seek-forward" ? action : undefined;
}

/** Whether a viewer's message names a command that a key can give. */
export function isKeyCommand(value: unknown): value is PlayerCommand {
  return value !== "toggle-fullscreen" && [...ACTIONS.values()].some((action) => action === value);
}
