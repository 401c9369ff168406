import { CELL_HEIGHT, CELL_WIDTH, columnsOf, defineModule, drawLabel, lackedByLabels, param } from "tapline";

const SIDES = { left: -1, top: -1, center: 0, right: 1, bottom: 1 };

export default defineModule({
  name: "asc",
  description: "Lines of monospaced text in ASCII and Latin-1",
  overlay: true,
  solo: true,
  scalable: true,
  example: 'asc(string="> tapline\\nready.", size=220, color=#7fffb0, halign=left, x=-0.7)',
  params: {
    string: param.text("The text; \\n in quotes starts a new line", { default: "Hello, world!" }),
    justify: param.choice("Whether lines line up by halign or by hoffset", ["aligned", "offsetted"]),
    valign: param.choice("The edge of the text that stands at y", ["center", "top", "bottom"]),
    halign: param.choice("The edge of the text that stands at x", ["center", "left", "right"]),
    voffset: param.float("In place of valign: from −1 (top) to 1 (bottom)", { range: [-1, 1], auto: () => 0 }),
    hoffset: param.float("In place of halign: from −1 (left) to 1 (right)", { range: [-1, 1], auto: () => 0 }),
    x: param.float("From −1 at the frame's left edge to 1 at its right", { range: [-1, 1] }),
    y: param.float("From −1 at the frame's top edge to 1 at its bottom", { range: [-1, 1] }),
    size: param.float("Font size, in pixels at 1080 lines", { default: 72, range: [12, 300] }),
    color: param.color("Text colour", { default: "#ffffff", presets: ["#ffffff", "#7fffb0", "#ffc46b"] }),
    opacity: param.float("How much of the text shows", { default: 1, range: [0, 1] }),
  },
  create(context, { string }) {
    const lines = string.normalize().split(/\r?\n/);
    const lacked = lackedByLabels(lines.join("")).slice(0, 8);
    if (lacked.length > 0)
      context.report(`${context.path}: asc's font lacks ${lacked.join(" ")}. Use the text module.`);
    return lines;
  },
  draw(frame, { justify, valign, halign, voffset, hoffset, x, y, size, color, opacity }, lines) {
    const em = size * frame.scale;
    const across = ((frame.isDriven("hoffset") ? hoffset : SIDES[halign]) + 1) / 2;
    const down = ((frame.isDriven("voffset") ? voffset : SIDES[valign]) + 1) / 2;
    const left = (frame.width * (x + 1)) / 2 - across * columnsOf(lines) * CELL_WIDTH * em;
    const top = (frame.height * (y + 1)) / 2 - down * lines.length * CELL_HEIGHT * em;
    const side = justify === "offsetted" ? across : (SIDES[halign] + 1) / 2;
    drawLabel(frame, lines, left, top, em, { color, opacity: Math.min(opacity, 1), justify: side, ink: "texture" });
  },
});
