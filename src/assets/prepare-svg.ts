import { Parser } from "htmlparser2";

type Attributes = Readonly<Record<string, string>>;

const ANIMATED = "its animation is not played";
const OWN_FONTS = "its text is set in this computer's fonts, and may differ on another. Turn the text into paths";
const notDrawn = (what: string): string => `${what} is not drawn. Export the picture as a PNG`;

/** The elements that the canvas passes over or draws unlike a browser. */
const ELEMENTS: ReadonlyMap<string, string> = new Map([
  ...["feConvolveMatrix", "feTile", "feImage", "marker", "foreignObject", "flowRoot", "meshgradient"].map(
    (name): [string, string] => [name, notDrawn(`its <${name}>`)],
  ),
  ...["animate", "animateTransform", "animateMotion", "set"].map((name): [string, string] => [name, ANIMATED]),
  ["text", OWN_FONTS],
]);
/** The same for properties, whether they are attributes or in CSS. */
const PROPERTIES: readonly (readonly [RegExp, string])[] = [
  [/(?<![\w-])filter\s*:[^;}]*\b(?!url)[a-z]+\(/, notDrawn("its CSS filter function")],
  [/mix-blend-mode\s*:\s*(?!normal)\w/, notDrawn("its mix-blend-mode")],
  [/transform-origin\s*:(?!\s*0(px)?\s+0(px)?\s*(;|}|$))/, notDrawn("its transform-origin")],
  [/vector-effect\s*:\s*non-scaling-stroke/, notDrawn("its vector-effect")],
  [/@keyframes/, ANIMATED],
];
const BLEND_MODES = ["normal", "multiply", "screen", "darken", "lighten"];

/** An SVG with its drop shadows spelled out for the canvas, and what the canvas will still not draw as it should. */
export function prepareSvg(file: Buffer): { file: Buffer; warnings: string[] } {
  // As Latin-1, every byte survives whatever the encoding.
  const source = file.toString("latin1");
  const warnings = new Set<string>();
  const checkStyle = (css: string): void => {
    for (const [pattern, warning] of PROPERTIES) if (pattern.test(css)) warnings.add(warning);
  };
  const open: { name: string; attributes: Attributes; start: number; end: number }[] = [];
  let [rewritten, copied] = ["", 0];
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        open.push({ name, attributes, start: parser.startIndex, end: parser.endIndex + 1 });
        // A browser passes over a foreignObject in a switch too, where Illustrator keeps its own data.
        const warning = attributes.requiredExtensions ? undefined : warningAbout(name, attributes);
        if (warning) warnings.add(warning);
        for (const [key, value] of Object.entries(attributes)) checkStyle(`${key}:${value}`);
      },
      onclosetag() {
        const element = open.pop();
        if (element?.name === "style") checkStyle(source.slice(element.end, parser.startIndex));
        if (element?.name !== "feDropShadow") return;
        rewritten += source.slice(copied, element.start) + dropShadow(element.attributes, `tapline-${element.start}`);
        copied = parser.endIndex + 1;
      },
    },
    { xmlMode: true, decodeEntities: false },
  );
  parser.end(source);
  return { file: Buffer.from(rewritten + source.slice(copied), "latin1"), warnings: [...warnings] };
}

function warningAbout(name: string, { mode = "normal", ...attributes }: Attributes): string | undefined {
  const link = attributes.href ?? attributes["xlink:href"] ?? "#";
  if (name === "feBlend" && !BLEND_MODES.includes(mode)) return notDrawn(`its <feBlend> in the mode ${mode}`);
  if ((name === "image" || name === "use") && !/^\s*(#|data:)/.test(link))
    return `the file that its <${name}> links to is not drawn. Embed it`;
  return ELEMENTS.get(name);
}

/** The filter primitives that feDropShadow is defined by. `id` makes the names of their results unique. */
function dropShadow(attributes: Attributes, id: string): string {
  const given: Attributes = { dx: "2", dy: "2", stdDeviation: "2", ...attributes };
  const copy = (...keys: string[]): string =>
    [...keys, "color-interpolation-filters"]
      .flatMap((key) => (given[key] === undefined ? [] : `${key}="${given[key].replaceAll('"', "&quot;")}"`))
      .join(" ");
  return [
    `<feOffset ${copy("in")} result="${id}-source"/>`,
    `<feGaussianBlur ${copy("stdDeviation")}/>`,
    `<feOffset ${copy("dx", "dy")} result="${id}-shape"/>`,
    `<feFlood ${copy("flood-color", "flood-opacity", "color", "style", "class", "id")}/>`,
    `<feComposite ${copy()} in2="${id}-shape" operator="in" result="${id}-shadow"/>`,
    `<feMerge ${copy("result", "x", "y", "width", "height")}>`,
    `<feMergeNode in="${id}-shadow"/><feMergeNode in="${id}-source"/></feMerge>`,
  ].join("");
}
