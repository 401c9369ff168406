import { CELL_HEIGHT, CELL_WIDTH, columnsOf, drawLabel, drawPanel, type Frame, wrapText } from "tapline";

const PANEL = [0.03, 0.03, 0.06] as const;
const MOST_LINES = 6;
const WIDEST_LINE = 110;

/** A channel's name over its settings, in the lower left corner. */
export class Caption {
  private readonly name: readonly string[];
  private readonly nameStyle = { color: [1, 0.78, 0.42] as const, opacity: 1 };
  private readonly settingsStyle = { color: [0.9, 0.92, 0.96] as const, opacity: 1 };
  private lines: readonly string[] = [];
  private columns = 0;

  constructor(
    name: string,
    private readonly settings: string,
  ) {
    this.name = [name];
  }

  draw(frame: Frame, opacity: number): void {
    const size = 24 * frame.scale;
    const nameSize = 1.8 * size;
    const columns = Math.max(Math.min(Math.floor((frame.width / size - 5) / CELL_WIDTH), WIDEST_LINE), 1);
    if (columns !== this.columns)
      this.lines = this.settings === this.name[0] ? [] : wrapText(this.settings, columns, MOST_LINES);
    this.columns = columns;
    const width = CELL_WIDTH * Math.max(columnsOf(this.lines) * size, columnsOf(this.name) * nameSize);
    const height = CELL_HEIGHT * (this.lines.length * size + nameSize) + (this.lines.length > 0 ? 1.2 : 0.8) * size;
    const top = frame.height - 1.5 * size - height;
    this.nameStyle.opacity = this.settingsStyle.opacity = opacity;
    drawPanel(frame, 1.5 * size, top, width + 2 * size, height, 0.6 * size, PANEL, 0.78 * opacity);
    drawLabel(frame, this.name, 2.5 * size, top + 0.4 * size, nameSize, this.nameStyle);
    drawLabel(frame, this.lines, 2.5 * size, top + 0.4 * size + CELL_HEIGHT * nameSize, size, this.settingsStyle);
  }
}
