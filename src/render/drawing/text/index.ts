export type { Atlas, Glyph, LetterPictures } from "./glyph.ts";
export { CELL_HEIGHT, CELL_WIDTH, columnsOf, drawLabel, drawPanel, type LabelStyle, lackedByLabels } from "./label.ts";
export { CAP_HEIGHT, Lettering, type LetterLook } from "./lettering.ts";
export { type Ink, Stamps } from "./stamps.ts";
export { wrapText } from "./wrap-text.ts";
