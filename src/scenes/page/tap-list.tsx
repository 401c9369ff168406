import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Reply, TapEntry } from "../protocol.ts";
import { Cost } from "./cost.tsx";
import { keepAsSetting } from "./form/edit-scene.ts";
import { formatNumber } from "./format.ts";
import { Tool } from "./icon.tsx";
import { TrackName } from "./notices.tsx";
import { Slider } from "./slider.tsx";
import { useCell } from "./state/cell.ts";
import { ask, topics } from "./state/demo.ts";
import { notify } from "./state/notices.ts";
import { selectedTap } from "./state/view.ts";

const DRIVERS = {
  override: ["override", "Held from a client until it is released"],
  track: ["track", "Driven by the keys of its Rocket track"],
  signal: ["signal", "Driven by the signal in its setting"],
  setting: ["setting", "Constant, until its track has keys"],
  automation: ["auto", "Moved by the module itself, until it is set or keyed"],
} as const;

const release = (path: string): Promise<Reply> => ask({ type: "release", path });

export function TapList(): VNode {
  const taps = useCell(topics.taps);
  const selected = useCell(selectedTap);
  const root = useCell(topics.scene)?.form.path ?? "";
  const [filter, setFilter] = useState("");
  const list = useRef<HTMLDivElement>(null);
  const words = filter.toLowerCase().split(/\s+/);
  const matches = ({ path, driver }: TapEntry): boolean =>
    words.every((word) => `${path.slice(root.length)} ${driver}`.toLowerCase().includes(word));
  useEffect(() => {
    list.current?.querySelector("[data-selected=true]:not(:hover)")?.scrollIntoView({ block: "nearest" });
  }, [selected]);
  const groups = new Map<string, TapEntry[]>();
  for (const tap of taps.filter(matches)) groups.set(tap.context, [...(groups.get(tap.context) ?? []), tap]);
  return (
    <section class="taps panel" aria-label="Taps">
      <header class="panel-head">
        <h2>Taps</h2>
        <span class="quiet">A slider overrides its tap until you release it</span>
        <span class="spacer" />
        <input
          id="tap-filter"
          aria-label="Filter the taps"
          placeholder="Filter by name or driver"
          spellcheck={false}
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key !== "Escape") return;
            setFilter("");
            currentTarget.blur();
          }}
        />
      </header>
      <div class="scroll" ref={list}>
        {groups.size === 0 && <p class="empty">{taps.length > 0 ? "No tap matches." : "There are no taps here."}</p>}
        {Array.from(groups, ([context, members]) => (
          <div key={context} class="tap-group">
            <h3>
              {context.split("/").at(-1)}
              <span class="quiet">{context.slice(root.length + 1).replace(/\/?[^/]*$/, "")}</span>
              <Cost of={context} />
            </h3>
            {members.map((tap) => (
              <TapRow key={tap.path} tap={tap} selected={tap.path === selected} />
            ))}
          </div>
        ))}
      </div>
    </section>
  );
}

function TapRow({ tap, selected }: { readonly tap: TapEntry; readonly selected: boolean }): VNode {
  const { path, driver, kind } = tap;
  const name = path.slice(tap.context.length + 1);
  const value = useCell(topics.values)[path] ?? 0;
  const [typed, setTyped] = useState<string>();
  const select = (): void => {
    selectedTap.value = path;
  };
  const hold = async (held: number): Promise<void> => {
    const reply = await ask({ type: "override", path, value: held });
    if (!reply.ok) notify(reply);
  };
  const keep = async (): Promise<void> => {
    const reply = await keepAsSetting(tap);
    if (reply.ok) await release(path);
    else notify(reply);
  };
  const invalid = typed !== undefined && (typed.trim() === "" || !Number.isFinite(Number(typed)));
  return (
    <fieldset
      class="tap"
      aria-label={tap.track}
      data-driver={driver}
      data-selected={selected}
      onFocusIn={select}
      onPointerDown={select}
      onKeyDown={({ key }) => key === "Escape" && release(path)}
    >
      <span class="tap-name" title={tap.description}>
        {name}
      </span>
      <span class="driver" title={DRIVERS[driver][1]}>
        {DRIVERS[driver][0]}
      </span>
      <Slider
        label={`Override ${name}`}
        value={value}
        range={tap.range}
        whole={kind === "int" || kind === "bool"}
        onSlide={hold}
        onSettle={hold}
      />
      <input
        class="tap-value"
        aria-label={`Value of ${name}`}
        aria-invalid={invalid}
        inputMode="decimal"
        value={typed ?? formatNumber(value)}
        onFocus={({ currentTarget }) => {
          setTyped(currentTarget.value);
          currentTarget.select();
        }}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onBlur={() => setTyped(undefined)}
        onKeyDown={({ key, currentTarget }) => {
          if (key === "Enter" && !invalid) void hold(Number(currentTarget.value));
          if (key === "Escape") currentTarget.blur();
        }}
      />
      <span class="tap-tools">
        {driver === "override" && (
          <>
            <Tool icon="check" label={`Keep ${name} as its setting`} onClick={keep} />
            <Tool icon="close" label={`Release ${name}`} shortcut="Esc" onClick={() => release(path)} />
          </>
        )}
      </span>
      <TrackName name={tap.track} />
    </fieldset>
  );
}
