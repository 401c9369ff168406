import {
  type Child,
  defineModule,
  type ModuleContext,
  mixSeed,
  param,
  printSetup,
  randomizeSetup,
  type Setup,
  smooth,
  type ValuesOf,
} from "tapline";
import { Caption } from "./caption.ts";
import { channelIn } from "./schedule.ts";

const FADE_SECONDS = 0.3;
/** A time that is meant to fall on a change of channel may be a hair early. This margin makes it count as the new slot. */
const ROUNDING = 1e-9;

const params = {
  channels: param.setups("The channels, or all; settings that are not given are random", { default: "[compose]" }),
  duration: param.float("Seconds that a channel is shown", { default: 4, min: 0.01, range: [1, 30], tap: false }),
  context_duration: param.float("Seconds on screen before a channel gets new random settings", {
    default: 4,
    min: 0,
    range: [1, 60],
    tap: false,
  }),
  caption_duration: param.float("Seconds that the caption stays", { default: 2, min: 0, range: [0, 10], tap: false }),
  snow_duration: param.float("Seconds of snow between channels", { default: 0, min: 0, range: [0, 2], tap: false }),
  snow_module: param.module("What is shown between channels; none is black", {
    default: "none",
    presets: ["none", "snow"],
  }),
  log_channels: param.bool("Print each channel's settings as it comes on", { default: false }),
};

interface Showing {
  readonly slot: number;
  readonly child: Child;
  readonly caption: Caption;
}

/** Holds the one channel that exists. It is only a cache: a slot's channel follows from its number and the seed. */
class Tuner {
  private showing: Showing | undefined;

  constructor(
    private readonly context: ModuleContext,
    private readonly settings: ValuesOf<typeof params>,
  ) {}

  tuneTo(slot: number, start: number): Showing {
    if (this.showing?.slot === slot) return this.showing;
    const { context } = this;
    const { channels, duration, context_duration, log_channels } = this.settings;
    if (this.showing) context.despawn(this.showing.child);
    this.showing = undefined;
    const index = channelIn(slot, channels.length, context.seed);
    const cyclesAlike = Math.max(Math.ceil(context_duration / duration - ROUNDING), 1);
    const seed = mixSeed(mixSeed(context.seed, ~index), Math.floor(slot / channels.length / cyclesAlike));
    const setup = randomizeSetup(channels[index] as Setup, context.catalog, seed);
    const printed = printSetup({ ...setup, label: undefined });
    if (log_channels) context.report(`rtv channel: ${printed}`);
    const child = context.spawn(setup, "channel", { seed, start });
    this.showing = { slot, child, caption: new Caption(setup.label ?? setup.schema.name, printed) };
    return this.showing;
  }
}

export default defineModule({
  name: "rtv",
  description: "Television: one random channel after another",
  flag: "hermetic",
  example: "rtv(channels=[plasma], caption_duration=3)",
  params,
  check: ({ settings }) =>
    Array.isArray(settings.channels) && settings.channels.length === 0
      ? "channels is empty. Name a module, or write all."
      : undefined,
  create: (context, settings) => new Tuner(context, settings),
  draw(frame, { duration, caption_duration, snow_duration, snow_module }, tuner) {
    const period = duration + snow_duration;
    const slot = Math.floor(frame.time / period + ROUNDING);
    const elapsed = frame.time - slot * period;
    frame.clear();
    if (snow_duration > 0 && elapsed + ROUNDING >= duration) {
      frame.draw(snow_module);
      return;
    }
    const { child, caption } = tuner.tuneTo(slot, slot * period);
    frame.draw(child);
    const remaining = caption_duration - Math.max(elapsed, 0);
    if (remaining > 0) caption.draw(frame, smooth(remaining / Math.min(FADE_SECONDS, caption_duration)));
  },
});
