/** How much light a frame of white on black holds, in whole pixels, with its centre and its bounds. */
export function inkOf(pixels: Uint8Array, width: number) {
  const ink = { mass: 0, x: 0, y: 0, left: width, right: 0, top: Number.POSITIVE_INFINITY, bottom: 0 };
  for (let index = 0; index < pixels.length / 4; index++) {
    const share = (pixels[4 * index + 1] ?? 0) / 255;
    const [x, y] = [index % width, Math.floor(index / width)];
    ink.mass += share;
    ink.x += share * (x + 0.5);
    ink.y += share * (y + 0.5);
    if (share < 0.5) continue;
    ink.left = Math.min(ink.left, x);
    ink.right = Math.max(ink.right, x + 1);
    ink.top = Math.min(ink.top, y);
    ink.bottom = Math.max(ink.bottom, y + 1);
  }
  return { ...ink, x: ink.x / ink.mass, y: ink.y / ink.mass };
}
