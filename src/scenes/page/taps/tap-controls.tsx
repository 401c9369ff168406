import type { VNode } from "preact";
import type { TapEntry } from "../../protocol.ts";
import { channelsOfHex, formatNumber, hexOfChannels } from "../format.ts";
import { NumberField } from "../number-field.tsx";
import { Slider } from "../slider.tsx";
import { useComputed } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import type { PipeValues } from "../state/overrides.ts";
import { moveTap, setTap } from "../state/set-tap.ts";
import { isWhole, nameOfPart, type Tap } from "../state/taps.ts";

interface ControlProps {
  readonly tap: Tap;
  /** How the label of its slider or its picker starts. */
  readonly verb: string;
}

/** A slider and a field for one number of a tap, which show the value that plays. */
export function PartControls({ tap, part, verb }: ControlProps & { readonly part: TapEntry }): VNode {
  const { path } = part;
  const value = useComputed([topics.values], () => topics.values.value[path] ?? 0);
  return (
    <>
      <Slider
        label={`${verb} ${nameOfPart(part)}`}
        value={value}
        range={part.range}
        whole={isWhole(part)}
        onSlide={(moved) => moveTap(tap, { [path]: moved })}
        onSettle={(settled) => setTap(tap, { [path]: settled })}
      />
      <NumberField
        class="tap-value"
        label={`Value of ${nameOfPart(part)}`}
        text={formatNumber(value)}
        onEnter={(typed) => setTap(tap, { [path]: typed })}
      />
    </>
  );
}

/** A picker for the red, green and blue of a colour. It leaves an alpha as it is. */
export function ColorControls({ tap, verb }: ControlProps): VNode {
  const { parts } = tap;
  const hex = useComputed([topics.values], () =>
    hexOfChannels(parts.map(({ path }) => topics.values.value[path] ?? 0)),
  );
  const valuesOf = (text: string): PipeValues =>
    Object.fromEntries(channelsOfHex(text).map((channel, index) => [parts[index]?.path, channel]));
  return (
    <>
      <input
        type="color"
        aria-label={`${verb} ${tap.name}`}
        value={hex}
        onInput={({ currentTarget }) => moveTap(tap, valuesOf(currentTarget.value))}
        onChange={({ currentTarget }) => setTap(tap, valuesOf(currentTarget.value))}
      />
      <span class="tap-value hex">{hex}</span>
    </>
  );
}
