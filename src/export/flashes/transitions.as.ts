// WCAG's three definitions of a transition, for four pixels at once. All state starts as zeros.
import { choose, max4, splat, splatInt } from "tapline/kernel";

export const GENERAL = 1;
export const RED_LEVEL = 2;
export const RED_HUE = 4;

const LUMINANCE_STEP: f32 = 0.1;
const DARKER_BELOW: f32 = 0.8;
/** A colour is a saturated red from this R / (R + G + B). */
const RED_SHARE: f32 = 0.8;
/** WCAG 2.0 and 2.1 count a change of more than 20 in (R − G − B) × 320. */
const RED_STEP: f32 = 20.0 / 320.0;
/** WCAG 2.2 counts a move of more than this in the CIE 1976 UCS diagram. */
const HUE_STEP: f32 = 0.2;
/** A colour with no channel above this is black, which has no hue. Its bytes would give wild ones. */
const BLACK_BELOW: f32 = 0.01;
/** Pure red in the UCS diagram. */
const RED_U: f32 = 0.4507;
const RED_V: f32 = 0.5229;

/** A quantity's extremes since it last turned. They are kept as 2 + value and 2 − value, so that 0 stands for none. */
@unmanaged
class Swing {
  rose: v128;
  fell: v128;
  peak: v128;
  qualifiedPeak: v128;
  valley: v128;
  qualifiedValley: v128;
}

/** The purest saturated red and the hue furthest from red, each since it was last turned to. A `u` of 0 stands for none. */
@unmanaged
class HueSwing {
  toRed: v128;
  fromRed: v128;
  redU: v128;
  redV: v128;
  otherU: v128;
  otherV: v128;
}

/** The size of what `follow` remembers. */
export const MEMORY_BYTES: i32 = 2 * offsetof<Swing>() + offsetof<HueSwing>();

/** WCAG's relative luminance of linear red, green and blue. */
export function luminanceOf(red: v128, green: v128, blue: v128): v128 {
  return splat(0.2126) * red + splat(0.7152) * green + splat(0.0722) * blue;
}

/** Takes the next colours, in linear light, and gives a bit for each kind of transition that opposes the last. */
export function follow(memory: usize, red: v128, green: v128, blue: v128): v128 {
  const luminance = luminanceOf(red, green, blue);
  const saturated = (red > splat(0)) & (red >= splat(RED_SHARE) * (red + green + blue));
  const general = turns(changetype<Swing>(memory), luminance, luminance < splat(DARKER_BELOW), LUMINANCE_STEP);
  const excess = max4(red - green - blue, splat(0));
  const redLevel = turns(changetype<Swing>(memory + offsetof<Swing>()), excess, saturated, RED_STEP);
  const x = splat(0.4124) * red + splat(0.3576) * green + splat(0.1805) * blue;
  const z = splat(0.0193) * red + splat(0.1192) * green + splat(0.9505) * blue;
  const scale = splat(1) / (x + splat(15) * luminance + splat(3) * z);
  const visible = max4(red, max4(green, blue)) > splat(BLACK_BELOW);
  const hues = changetype<HueSwing>(memory + 2 * offsetof<Swing>());
  const u = splat(4) * x * scale;
  const redHue = hueTurns(hues, u, splat(9) * luminance * scale, visible & saturated, visible & ~saturated);
  return (general & splatInt(GENERAL)) | (redLevel & splatInt(RED_LEVEL)) | (redHue & splatInt(RED_HUE));
}

/** Finds a move of a step from a peak or a valley, however slowly it is made. One of its ends must qualify. */
function turns(swing: Swing, value: v128, qualifies: v128, step: f32): v128 {
  const height = splat(2) + value;
  const depth = splat(2) - value;
  const rose = ~swing.rose & (choose(qualifies, swing.valley, swing.qualifiedValley) - depth >= splat(step));
  const fell = ~swing.fell & (choose(qualifies, swing.peak, swing.qualifiedPeak) - height >= splat(step));
  const kept = ~(rose | fell);
  swing.rose = rose | (swing.rose & kept);
  swing.fell = (fell & ~rose) | (swing.fell & kept);
  swing.peak = max4(swing.peak & kept, height);
  swing.qualifiedPeak = max4(swing.qualifiedPeak & kept, height & qualifies);
  swing.valley = max4(swing.valley & kept, depth);
  swing.qualifiedValley = max4(swing.qualifiedValley & kept, depth & qualifies);
  return ~kept;
}

function distanceSquared(u: v128, v: v128, otherU: v128, otherV: v128): v128 {
  return (u - otherU) * (u - otherU) + (v - otherV) * (v - otherV);
}

/** Finds a move in the UCS diagram to or from a saturated red. No two saturated reds are a step apart. */
function hueTurns(swing: HueSwing, u: v128, v: v128, isRed: v128, isOther: v128): v128 {
  const hasRed = swing.redU > splat(0);
  const hasOther = swing.otherU > splat(0);
  const step = splat(HUE_STEP * HUE_STEP);
  const toRed = isRed & ~swing.toRed & hasOther & (distanceSquared(u, v, swing.otherU, swing.otherV) > step);
  const fromRed = isOther & ~swing.fromRed & hasRed & (distanceSquared(u, v, swing.redU, swing.redV) > step);
  swing.toRed = toRed | (swing.toRed & ~fromRed);
  swing.fromRed = fromRed | (swing.fromRed & ~toRed);
  const impurity = distanceSquared(u, v, splat(RED_U), splat(RED_V));
  const isPurer = impurity < distanceSquared(swing.redU, swing.redV, splat(RED_U), splat(RED_V));
  const isFurther = impurity > distanceSquared(swing.otherU, swing.otherV, splat(RED_U), splat(RED_V));
  const newRed = isRed & (toRed | ~hasRed | isPurer);
  const newOther = isOther & (fromRed | ~hasOther | isFurther);
  swing.redU = choose(newRed, u, swing.redU);
  swing.redV = choose(newRed, v, swing.redV);
  swing.otherU = choose(newOther, u, swing.otherU);
  swing.otherV = choose(newOther, v, swing.otherV);
  return toRed | fromRed;
}
