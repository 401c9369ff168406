import type { VNode } from "preact";
import { Decisions } from "./decisions.tsx";
import { Dialogs } from "./dialogs/dialogs.tsx";
import { Inspector } from "./form/inspector.tsx";
import { Menu } from "./menu.tsx";
import { Notices } from "./notices.tsx";
import { Preview } from "./preview.tsx";
import { SceneList } from "./scene-list.tsx";
import { useCell } from "./state/cell.ts";
import { connection, topics } from "./state/demo.ts";
import { panel } from "./state/view.ts";
import { TapList } from "./taps/tap-list.tsx";
import { Timeline } from "./timeline/timeline.tsx";
import { TopBar } from "./top-bar.tsx";

export function App(): VNode {
  const state = useCell(connection);
  const shown = useCell(panel);
  const { problem } = useCell(topics.demo);
  return (
    <div class="app" data-connection={state} data-panel={shown}>
      <TopBar />
      <div class="alerts" role="alert">
        {state === "lost" && (
          <p class="alert">
            <strong>tapline has stopped.</strong> This page resumes when it is back on this port, and keeps what you
            have typed.
          </p>
        )}
        {state === "open" && problem && (
          <p class="alert">
            <strong>Not reloaded; the last good version is playing.</strong> <samp>{problem}</samp>
          </p>
        )}
        {state === "open" && <Decisions />}
      </div>
      <SceneList />
      <Preview />
      <div class="tabs">
        {(["settings", "taps"] as const).map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={shown === name}
            onClick={() => {
              panel.value = name;
            }}
          >
            {name === "taps" ? "Taps" : "Settings"}
          </button>
        ))}
      </div>
      <Inspector />
      <TapList />
      <Timeline />
      <Notices />
      <Menu />
      <Dialogs />
    </div>
  );
}
