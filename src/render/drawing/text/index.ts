export type { Atlas, Glyph } from "./glyph.ts";
export { CELL_HEIGHT, CELL_WIDTH, columnsOf, drawLabel, drawPanel, type LabelStyle } from "./label.ts";
export { type Ink, Stamps } from "./stamps.ts";
export { wrapText } from "./wrap-text.ts";
