/** The files of an author's module `tint`, whose kernel fills the frame with the red level in art/level.txt. */
export const TINT_MODULE = {
  "tint.ts": `import { defineModule } from "tapline";
import kernel from "./tint.kernel.gen.ts";
export default defineModule({
  name: "tint",
  description: "One level of red",
  params: {},
  create: async ({ assets }) => Number(new TextDecoder().decode(await assets.read("art/level.txt"))),
  draw: (frame, _values, level) => frame.run(kernel.fill, level),
});`,
  "tint.kernel.as.ts": `import { BLACK, Cover, splatInt } from "tapline/kernel";
export function fill(band: Cover, level: u32): void {
  for (let y = band.top; y < band.bottom; y++) {
    for (let x = 0; x < band.width; x += 4) band.row(y).set4(x, splatInt(BLACK | level));
  }
}`,
};
