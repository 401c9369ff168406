import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { SceneEntry } from "../protocol.ts";
import { Cost } from "./cost.tsx";
import { formatTime, sceneColor } from "./format.ts";
import { Icon, Tool } from "./icon.tsx";
import { goToScene, sceneName } from "./state/actions.ts";
import { useCell } from "./state/cell.ts";
import { selectedClip } from "./state/clip-actions.ts";
import { currentSlot, topics } from "./state/demo.ts";
import { openDialog, selectedSlot } from "./state/view.ts";
import { pickUpScene, putDownScene } from "./timeline/arrangement/scene-drop.ts";

export function Thumbnail({ slot }: { readonly slot: number }): VNode {
  const version = useCell(topics.thumbnails)[slot];
  return (
    <span class="thumbnail">
      {version && <img src={`/thumbnail?slot=${slot}&version=${version}`} alt="" loading="lazy" draggable={false} />}
    </span>
  );
}

export function SceneList(): VNode {
  const scenes = useCell(topics.scenes);
  const { spans } = useCell(topics.timeline);
  const selected = useCell(selectedSlot);
  const list = useRef<HTMLOListElement>(null);
  const starts = new Map(spans.toReversed().map(({ slot, from }) => [slot, from]));
  const tabStop = scenes.some(({ slot }) => slot === selected) ? selected : scenes[0]?.slot;
  useEffect(() => {
    const card = list.current?.querySelector<HTMLElement>("[aria-pressed=true]");
    card?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (list.current?.contains(document.activeElement)) card?.focus();
  }, [selected]);
  return (
    <nav class="scenes panel" aria-label="Scenes">
      <header class="panel-head">
        <h2>Scenes</h2>
        <span class="spacer" />
        <Tool
          icon="transition"
          label="Add a transition"
          shortcut="T"
          disabled={scenes.length < 2}
          onClick={() => openDialog("transition")}
        />
        <Tool icon="plus" label="Add a scene" shortcut="N" onClick={() => openDialog("add")} />
      </header>
      <ol
        class="scroll"
        ref={list}
        onFocusIn={() => {
          selectedClip.value = undefined;
        }}
        // A wheel that only turns one way still moves the strip.
        onWheel={({ currentTarget, deltaX, deltaY }) => deltaX === 0 && currentTarget.scrollBy(deltaY, 0)}
      >
        {scenes.map((scene) => (
          <SceneCard key={scene.slot} scene={scene} start={starts.get(scene.slot)} tabStop={scene.slot === tabStop} />
        ))}
      </ol>
    </nav>
  );
}

interface CardProps {
  readonly scene: SceneEntry;
  readonly start: number | undefined;
  readonly tabStop: boolean;
}

function SceneCard({ scene, start, tabStop }: CardProps): VNode {
  const { slot } = scene;
  const current = useCell(currentSlot) === slot;
  const pinned = useCell(topics.demo).pinned === slot;
  const selected = useCell(selectedSlot) === slot;
  return (
    <li>
      <button
        type="button"
        class="scene"
        style={{ "--scene": sceneColor(slot) }}
        title={scene.settings.slice(0, 400)}
        tabIndex={tabStop ? 0 : -1}
        data-slot={slot}
        data-plays
        draggable
        onDragStart={(event) => pickUpScene(event, slot)}
        onDragEnd={putDownScene}
        aria-pressed={selected}
        aria-current={current}
        onClick={({ detail }) => {
          selectedSlot.value = slot;
          // Enter, or a double click.
          if (detail !== 1) goToScene(slot);
        }}
      >
        <Thumbnail slot={slot} />
        <span class="slot">{slot}</span>
        <span class="name ellipsis">{sceneName(scene)}</span>
        <span class="about">
          {pinned ? (
            <span class="mark pinned">
              <Icon name="pin" />
              <span>Pinned</span>
            </span>
          ) : current ? (
            <span class="mark current">
              <span>On show</span>
            </span>
          ) : (
            <span>{start === undefined ? "Unused" : formatTime(start, 0)}</span>
          )}
          <Cost of={slot} />
        </span>
      </button>
    </li>
  );
}
