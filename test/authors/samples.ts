/** A module that fills the frame with a red from 0 to 255. `body` is line 4. */
export function flat(name: string, red: number | string, body = "", head = "") {
  return `import { defineModule, param } from "tapline"; ${head}
export default defineModule({ name: "${name}", description: "Flat", params: { green: param.float("", {}) },
  draw(frame, { green }) { frame.clear([${red} / 255, green, 0]);
    ${body}
  } });\n`;
}

export const KERNEL_MODULE = `import { defineModule, param } from "tapline";
import kernel from "./kernel.gen.ts";
export default defineModule({ name: "simd", description: "", params: { by: param.int("", { default: 1 }) },
  draw: (frame, { by }) => frame.run(kernel.fill, by) });\n`;

/** Fills with a red divided by an argument, and so traps on 0. The red is on line 4. */
export function fillKernel(red: number | string, head = "") {
  return `import { Cover } from "tapline/kernel"; ${head}
export function fill(band: Cover, by: i32): void {
  for (let y = band.top; y < band.bottom; y++) {
    for (let x = 0; x < band.width; x++) band.row(y)[x] = 0xff000000 | (${red} / by);
  }
}\n`;
}
