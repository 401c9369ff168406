import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { showFrames } from "../../web/show-frames.ts";
import { Icon } from "./icon.tsx";
import { Handles } from "./placing/handles.tsx";
import { togglePin } from "./state/actions.ts";
import { useCell } from "./state/cell.ts";
import { topics } from "./state/demo.ts";
import { release } from "./state/overrides.ts";
import { keepConnected } from "./state/socket.ts";

export function Preview(): VNode {
  const { pinned } = useCell(topics.demo);
  const [problem, ...others] = useCell(topics.problems);
  const overrides = useCell(topics.overrides);
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => keepConnected("/frames", (socket) => canvas.current && showFrames(socket, canvas.current)), []);
  return (
    <section class="preview" aria-label="Preview">
      <canvas id="preview" ref={canvas} width={16} height={9} role="img" aria-label="The demo" />
      <Handles />
      <div class="chips">
        {pinned !== undefined && (
          <button
            type="button"
            class="chip warm"
            title="Follow the scene track again"
            onClick={() => togglePin(pinned)}
          >
            <Icon name="pin" />
            Scene {pinned} is pinned
            <Icon name="close" />
          </button>
        )}
        {overrides.length > 0 && (
          <button type="button" class="chip hot" title="Release them all" onClick={() => release(overrides)}>
            {overrides.length === 1 ? "1 tap is" : `${overrides.length} taps are`} overridden
            <Icon name="close" />
          </button>
        )}
      </div>
      {problem && (
        <p class="problem">
          {problem.path}: {problem.message}
          {others.length > 0 && ` (and ${others.length} more)`}
        </p>
      )}
    </section>
  );
}
