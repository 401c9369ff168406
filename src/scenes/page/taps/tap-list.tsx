import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Cost } from "../cost.tsx";
import { useCell } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { taps as sceneTaps, selectedTap, type Tap, tapsAreStale } from "../state/taps.ts";
import { TapFooter } from "./tap-footer.tsx";
import { TapRow } from "./tap-row.tsx";

export function TapList(): VNode {
  const taps = useCell(sceneTaps);
  const selected = useCell(selectedTap)?.id;
  const root = useCell(topics.scene)?.form.path ?? "";
  const stale = useCell(tapsAreStale);
  const [filter, setFilter] = useState("");
  const list = useRef<HTMLDivElement>(null);
  const words = filter.toLowerCase().split(/\s+/);
  const matches = ({ parts }: Tap): boolean =>
    parts.some(({ path, driver }) =>
      words.every((word) => `${path.slice(root.length)} ${driver}`.toLowerCase().includes(word)),
    );
  useEffect(() => {
    list.current?.querySelector("[data-selected=true]:not(:hover)")?.scrollIntoView({ block: "nearest" });
  }, [selected]);
  const groups = new Map<string, Tap[]>();
  for (const tap of taps.filter(matches)) {
    const { context } = tap.parts[0];
    groups.set(context, [...(groups.get(context) ?? []), tap]);
  }
  return (
    <section class="taps panel" aria-label="Taps">
      <header class="panel-head">
        <h2>Taps</h2>
        <span class="spacer" />
        <input
          id="tap-filter"
          aria-label="Filter the taps"
          placeholder="Filter by name or driver"
          spellcheck={false}
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === "Enter") list.current?.querySelector("input")?.focus();
            if (key !== "Escape") return;
            setFilter("");
            currentTarget.blur();
          }}
        />
      </header>
      <div class="scroll" ref={list}>
        {groups.size === 0 && !stale && (
          <p class="empty">{taps.length > 0 ? "No tap matches." : "There are no taps here."}</p>
        )}
        {Array.from(groups, ([context, members]) => (
          <div key={context} class="tap-group">
            <h3>
              {context.split("/").at(-1)}
              <span class="quiet ellipsis">{context.slice(root.length + 1).replace(/\/?[^/]*$/, "")}</span>
              <Cost of={context} />
            </h3>
            {members.map((tap) => (
              <TapRow key={tap.id} tap={tap} selected={tap.id === selected} />
            ))}
          </div>
        ))}
      </div>
      <TapFooter />
    </section>
  );
}
