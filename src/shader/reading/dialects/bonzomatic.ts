import type { Channel, SoundName, StockName } from "../../shader-source.ts";
import { declarationsIn } from "../declarations.ts";
import type { Listing } from "../listing.ts";
import { programOf } from "../program.ts";
import { beside, type Reading } from "../shader-files.ts";
import { authorsUniforms } from "../uniforms.ts";
import { standIn, stock, type Translation } from "./dialect.ts";
import { samplersOf } from "./plain.ts";

const SUPPLIED = { fGlobalTime: "time", fFrameTime: "delta", v2Resolution: "resolution" } as const;
const SPECTRA: Readonly<Record<string, SoundName>> = {
  texFFT: "spectrum",
  texFFTSmoothed: "smoothed",
  texFFTIntegrated: "integrated",
};
/** In the order in which `inputs` replace them. */
const STOCK = new Map<string, StockName>([
  ["texTex1", "stone"],
  ["texTex2", "rust"],
  ["texTex3", "moss"],
  ["texTex4", "tiles"],
  ["texNoise", "clouds"],
  ["texChecker", "checker"],
]);

/** A live-coding entry. */
export function readBonzomatic(listing: Listing, file: string, reading: Reading): Translation {
  const declarations = declarationsIn(listing);
  const samplers = samplersOf(declarations).filter((name) => name !== "texPreviousFrame" && !(name in SPECTRA));
  const inputs = [...new Set([...[...STOCK.keys()].filter((name) => samplers.includes(name)), ...samplers])];
  const pictureOf = (sampler: string, input: number): Channel => {
    const name = reading.find(["png", "jpg"].map((extension) => beside(file, `textures/${sampler}.${extension}`)));
    if (name) return { feed: { kind: "image", name, topFirst: true }, filter: "linear", wrap: "repeat", input };
    const own = STOCK.get(sampler);
    return own ? stock(own, { wrap: "repeat", input }) : standIn("emblem", sampler, input);
  };
  const channels = Object.fromEntries<Channel>([
    ["texPreviousFrame", { feed: { kind: "buffer", name: "frame" }, filter: "linear", wrap: "repeat" }],
    ...Object.entries(SPECTRA).map(([sampler, name]): [string, Channel] => [
      sampler,
      { feed: { kind: "sound", name }, filter: "linear", wrap: "repeat" },
    ]),
    ...inputs.map((sampler, input): [string, Channel] => [sampler, pictureOf(sampler, input)]),
  ]);
  const usesImages = declarations.some(({ type }) => type.includes("image"));
  return {
    dialect: "Bonzomatic",
    uniforms: authorsUniforms(declarations, SUPPLIED, reading),
    supplied: SUPPLIED,
    inputs,
    programs: [programOf(listing, { version: usesImages ? 420 : 410 })],
    passes: [{ program: 0, target: "frame", channels }],
    buffers: { frame: { format: "byte", persistent: true } },
  };
}
