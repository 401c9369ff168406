import type { VNode } from "preact";
import type { ParamDescription } from "../../../settings/describe.ts";
import { printText } from "../../../settings/print.ts";
import { clamp } from "../../../support/math.ts";
import type { FormField, FormNode } from "../../protocol.ts";
import { formatNumber } from "../format.ts";
import { Tool } from "../icon.tsx";
import { Slider } from "../slider.tsx";
import { useCell } from "../state/cell.ts";
import { ask, topics } from "../state/demo.ts";
import { DraftInput, FieldError } from "./draft-input.tsx";
import { type Address, withField } from "./edit-scene.ts";
import { asValue, readText, showText } from "./settings-text.ts";
import { useDraft } from "./use-draft.ts";

interface ValueFieldProps {
  readonly node: FormNode;
  readonly address: Address;
  readonly field: FormField;
  readonly param: ParamDescription;
}

/** A setting that holds no module. Whatever its control, a tap has a text field, which takes signals too. */
export function ValueField({ node, address, field, param }: ValueFieldProps): VNode {
  const { key, kind } = param;
  const free = kind === "text" || kind === "file" || kind === "choice";
  const show = (value: string): string => (free ? showText(readText(value)) : value);
  const draft = useDraft(show(field.value ?? ""), address, (text) => (target) => {
    if (text.trim() === "") return withField(target, key, { given: false });
    return withField(target, key, { value: free ? printText(readText(text)) : asValue(text) });
  });
  const pipes = param.taps.map((tap) => `${node.path}/${tap}`);
  const keyed = useCell(topics.taps).some(({ path, driver }) => driver === "track" && pipes.includes(path));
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
      return (
        <input
          type="color"
          aria-label={`Pick ${key}`}
          value={hexOf(draft.text)}
          onInput={({ currentTarget }) => draft.type(currentTarget.value)}
          onChange={({ currentTarget }) => draft.commit(currentTarget.value)}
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
          if (pipe) void ask({ type: "override", path: pipe, value });
        }}
        onSettle={async (value) => {
          await draft.commit(String(value));
          if (pipe) await ask({ type: "release", path: pipe });
        }}
      />
    );
  };

  return (
    <div class="field" data-given={field.given} data-kind={kind} data-key={key}>
      <span class="key" title={param.description}>
        <span>{key}</span>
        {keyed && <span class="keyed" role="img" aria-label="keyed" title="Its track has keys, which win over this" />}
      </span>
      <span class="controls" title={param.description}>
        {param.choices ? (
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
      {field.given && <Tool icon="reset" class="shy" label={`Reset ${key}`} onClick={() => draft.commit(" ")} />}
      <FieldError error={draft.error} />
    </div>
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
  if (channels.length !== 3 || channels.some(Number.isNaN)) return "#808080";
  const levels = channels.map((channel) => Math.round(clamp(channel, 0, 1) * 255));
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}
