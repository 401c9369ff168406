import { defineModule, drawPicture, levelsOf, param, pictureParams, picturePlacement } from "tapline";
import { LOGO } from "./logo.ts";

/** The share of the frame that the logo takes at scale 1. */
const LOGO_SHARE = 0.7;

export default defineModule({
  name: "image",
  description: "A PNG, JPEG or SVG with its transparency",
  seedless: true,
  overlay: true,
  solo: true,
  scalable: true,
  example: "image(scale=1.3)",
  params: {
    file: param.file("The picture; the tapline logo where none is given. Turn an SVG's text into paths"),
    ...pictureParams,
  },
  async create(context, { file }) {
    const { assets } = context;
    const picture = await context.shared(`image ${file && (assets.identify?.(file) ?? file)}`, async (memory) => {
      const image = await assets.image(file === "" ? new TextEncoder().encode(LOGO) : file);
      const { width, height, density, warnings = [] } = image;
      return { width, height, density, warnings, share: file === "" ? LOGO_SHARE : 1, levels: levelsOf(memory, image) };
    });
    for (const warning of picture.warnings) context.report(`${context.path}: ${warning}`);
    return picture;
  },
  placement: (values, aspect, picture) => picturePlacement(values, aspect, picture),
  draw: (frame, values, picture) => drawPicture(frame, values, picture),
});
