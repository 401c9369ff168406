import { CELL_HEIGHT, CELL_WIDTH, defineModule, drawLabel, drawPanel, type Frame, param } from "tapline";

const CAPTION = { color: [1, 1, 1] } as const;
const BLACK = [0, 0, 0] as const;

/** A cell of the grid, and where it stands in the frame being drawn. */
interface Tile {
  readonly row: number;
  readonly rows: number;
  readonly column: number;
  readonly columns: number;
  readonly name: readonly [string];
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Rows that differ by at most one tile, so that any number of tiles fills the frame. */
function gridOf(names: readonly string[]): Tile[] {
  const rows = Math.round(Math.sqrt(names.length));
  const firstIn = (row: number): number => Math.floor((row * names.length) / rows);
  let row = 0;
  return names.map((name, index) => {
    if (index === firstIn(row + 1)) row++;
    const [column, columns] = [index - firstIn(row), firstIn(row + 1) - firstIn(row)];
    return { row, rows, column, columns, name: [name], left: 0, top: 0, width: 0, height: 0 };
  });
}

function edge(length: number, index: number, count: number): number {
  return Math.round((length * index) / count);
}

function drawCaption(frame: Frame, { name, left, top, width, height }: Tile): void {
  const cells = name[0].length * CELL_WIDTH + 0.8;
  const size = Math.min(22 * frame.scale, height / 4, width / (cells + 0.8));
  const y = top + height - (CELL_HEIGHT + 0.4) * size;
  drawPanel(frame, left + 0.4 * size, y, cells * size, CELL_HEIGHT * size, 0.3 * size, BLACK, 0.65);
  drawLabel(frame, name, left + 0.8 * size, y, size, CAPTION);
}

export default defineModule({
  name: "montage",
  description: "Modules as tiles that fill the frame",
  example: "montage(tiles=[plasma, moire, image, plasma(scale=2), plasma(bands=3)])",
  params: {
    tiles: param.modules("The tiles, row by row", { default: "all" }),
    captions: param.bool("Write each tile's label or name on it", { default: false }),
  },
  create: (_context, { tiles }) => gridOf(tiles.map(({ setup }) => setup.label ?? setup.schema.name)),
  draw(frame, { tiles, captions }, grid) {
    if (grid.length > 0) frame.discard();
    let index = 0;
    for (const tile of grid) {
      tile.left = edge(frame.width, tile.column, tile.columns);
      tile.top = edge(frame.height, tile.row, tile.rows);
      tile.width = edge(frame.width, tile.column + 1, tile.columns) - tile.left;
      tile.height = edge(frame.height, tile.row + 1, tile.rows) - tile.top;
      const child = tiles[index++];
      if (tile.width > 0 && tile.height > 0) frame.drawTile(child, tile.left, tile.top, tile.width, tile.height);
    }
    if (!captions) return;
    for (const tile of grid) if (tile.width > 0 && tile.height > 0) drawCaption(frame, tile);
  },
});
