import type { MenuItems } from "../menu.tsx";
import { CURVE_COMMANDS, IN_THE_SHEET, KEYING } from "./key-commands.ts";
import { SCENES } from "./scene-commands.ts";
import { CLIPPING, PLAYING } from "./timeline-commands.ts";

export const KEY_MENU: MenuItems = [
  [IN_THE_SHEET.type, ...CURVE_COMMANDS],
  [KEYING.copy, KEYING.cut, KEYING.paste, KEYING.again, KEYING.repeat],
  [IN_THE_SHEET.all, PLAYING.frame, KEYING.remove],
];

export const CLIP_MENU: MenuItems = [
  [CLIPPING.place, SCENES.transition, CLIPPING.remove, CLIPPING.end, CLIPPING.bars],
  [PLAYING.loop, PLAYING.loopFrom, PLAYING.loopTo, PLAYING.mark],
  [PLAYING.tempo],
];
