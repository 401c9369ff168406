import type { Setup } from "../settings/setup.ts";
import { withPortableSines } from "./portable.ts";
import type { Channel, Sampling, ShaderSource } from "./shader-source.ts";

/** A shader as one scene's settings make it: its channels lead to the inputs that were given. */
export function bindSource(source: ShaderSource, { settings }: Setup): ShaderSource {
  const inputs = settings.inputs as readonly Setup[];
  const bind = (channel: Channel): Channel => {
    const { input = -1 } = channel;
    const given = inputs[input];
    if (source.dialect === "Shadertoy" && settings.music === String(input)) {
      return { feed: { kind: "sound", name: "shadertoy" }, filter: "linear", wrap: "clamp" };
    }
    if (!given || given.schema.name === "none") return channel;
    const chosen = <Key extends keyof Sampling>(key: Key): Sampling[Key] =>
      key in given.schema.params || given.settings[key] === "auto"
        ? channel[key]
        : (given.settings[key] as Sampling[Key]);
    return { feed: { kind: "picture", name: input }, filter: chosen("filter"), wrap: chosen("wrap") };
  };
  const passes = source.passes.map((pass) => ({
    ...pass,
    channels: Object.fromEntries(Object.entries(pass.channels).map(([name, channel]) => [name, bind(channel)])),
  }));
  const programs = settings.portable
    ? source.programs.map(({ vertex, fragment }) => ({ vertex, fragment: withPortableSines(fragment) }))
    : source.programs;
  return { ...source, passes, programs };
}
