import type { VNode } from "preact";
import type { ParamDescription } from "../../../settings/describe.ts";
import { printText } from "../../../settings/print.ts";
import type { FormField, FormNode } from "../../protocol.ts";
import { channelsOfHex, formatNumber, hexOfChannels } from "../format.ts";
import { Tool } from "../icon.tsx";
import { Slider } from "../slider.tsx";
import { useCell, useComputed } from "../state/cell.ts";
import { hold, release } from "../state/overrides.ts";
import { isKeyed, selectTap, type Tap, taps } from "../state/taps.ts";
import { keysChanged } from "../state/tracks.ts";
import { autoKey } from "../state/view.ts";
import { KeyButton } from "../taps/key-buttons.tsx";
import { ColorControls, PartControls } from "../taps/tap-controls.tsx";
import { DraftInput, FieldError } from "./draft-input.tsx";
import { type Address, withField } from "./edit-scene.ts";
import { asValue, readText, showText } from "./settings-text.ts";
import { useDraft } from "./use-draft.ts";

export interface FieldProps {
  readonly node: FormNode;
  readonly address: Address;
  readonly field: FormField;
  readonly param: ParamDescription;
}

/** A setting that holds no module. Whatever its control, a tap has a text field, which takes signals too. */
export function ValueField({ node, address, field, param }: FieldProps): VNode {
  const { key, kind } = param;
  const free = kind === "text" || kind === "file" || kind === "choice";
  const show = (value: string): string => (free ? showText(readText(value)) : value);
  const draft = useDraft(show(field.value ?? ""), address, (text) => (target) => {
    if (text.trim() === "") return withField(target, key, { given: false });
    return withField(target, key, { value: free ? printText(readText(text)) : asValue(text) });
  });
  const pipes = param.taps.map((tap) => `${node.path}/${tap}`);
  const tap = useCell(taps).find(({ parts }) => parts[0].path === pipes[0]);
  // Keys win over the setting, so the controls of a keyed tap act on what plays.
  const plays = useComputed([keysChanged, autoKey], () => tap !== undefined && (autoKey.value || isKeyed(tap)));
  const live = plays && !draft.dirty ? tap : undefined;
  const suggestions = [...(param.presets ?? []), ...signalsFor(param)];
  const number = /^[-+.\de]+$/i.test(draft.text) ? Number(draft.text) : Number.NaN;
  const [pipe] = pipes;

  const control = (): VNode | null => {
    if (kind === "bool") {
      const on = draft.text === "on";
      const toggle = (): Promise<void> => draft.commit(on ? "off" : "on");
      return <button type="button" class="switch" role="switch" aria-label={key} aria-checked={on} onClick={toggle} />;
    }
    if (kind === "color") {
      // A picker knows no alpha, so a colour that has one keeps it.
      const alpha = /^\[(?:[^,]*,){3}([^,]*)\]$/.exec(draft.text)?.[1]?.trim();
      const picked = (hex: string): string => (alpha ? `[${[...channelsOfHex(hex), alpha].join(", ")}]` : hex);
      return (
        <input
          type="color"
          aria-label={`Pick ${key}`}
          value={hexOf(draft.text)}
          onInput={({ currentTarget }) => draft.type(picked(currentTarget.value))}
          onChange={({ currentTarget }) => draft.commit(picked(currentTarget.value))}
        />
      );
    }
    if (!param.range || !/^(float|int|rate)$/.test(kind) || /\(/.test(show(field.value ?? ""))) return null;
    return (
      <Slider
        label={`Slide ${key}`}
        value={Number.isNaN(number) ? param.range[0] : number}
        range={param.range}
        whole={kind === "int"}
        // The picture follows the hand through an override, and the file gets one edit.
        onSlide={(value) => {
          draft.type(String(value));
          if (pipe) void hold({ [pipe]: value });
        }}
        onSettle={async (value) => {
          await draft.commit(String(value));
          if (pipe) await release([pipe]);
        }}
      />
    );
  };

  return (
    <div class="field" data-given={field.given} data-kind={kind} data-key={key}>
      <span class="key" title={param.description}>
        <span class="ellipsis">{key}</span>
        {field.given && !live && (
          <Tool icon="reset" class="shy" label={`Reset ${key}`} onClick={() => draft.commit(" ")} />
        )}
      </span>
      <span
        class="controls"
        title={param.description}
        data-driver={live?.parts[0].driver}
        onFocusIn={() => live && selectTap(live)}
      >
        {live ? (
          <LiveControls tap={live} />
        ) : param.choices ? (
          <select
            aria-label={key}
            value={draft.text}
            onChange={({ currentTarget }) => draft.commit(currentTarget.value)}
            onKeyDown={(event) => event.key === "Escape" && draft.cancel()}
          >
            {param.choices.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        ) : (
          <>
            {control()}
            <DraftInput draft={draft} label={key} placeholder={show(param.default)} suggestions={suggestions} />
          </>
        )}
      </span>
      {tap && <KeyButton tap={tap} />}
      <FieldError error={draft.error} />
    </div>
  );
}

function LiveControls({ tap }: { readonly tap: Tap }): VNode {
  if (tap.parts[0].kind === "color") return <ColorControls tap={tap} verb="Pick" />;
  return (
    <>
      {tap.parts.map((part) => (
        <PartControls key={part.path} tap={tap} part={part} verb="Slide" />
      ))}
    </>
  );
}

function signalsFor({ kind, taps, range }: ParamDescription): string[] {
  if (taps.length !== 1 || !range) return [];
  if (kind === "bool") return ["square(beats=2)"];
  const span = `min=${formatNumber(range[0])}, max=${formatNumber(range[1])}`;
  return ["sin(beats=4", "saw(beats=1", "noise(hz=1", "level(band=bass"].map((start) => `${start}, ${span})`);
}

function hexOf(text: string): string {
  if (/^#[\da-f]{6}$/i.test(text)) return text;
  const channels = text.slice(1, -1).split(",").map(Number);
  return channels.length < 3 || channels.some(Number.isNaN) ? "#808080" : hexOfChannels(channels);
}
