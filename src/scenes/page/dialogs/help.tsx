import type { VNode } from "preact";
import { SHORTCUTS } from "../commands/shortcuts.ts";

export function Help(): VNode {
  return (
    <div class="dialog-body">
      <div class="shortcuts">
        {Object.entries(SHORTCUTS).map(([group, shortcuts]) => (
          <section key={group}>
            <h3>{group}</h3>
            {shortcuts.map(({ keys, does }) => (
              <p key={does}>
                <span>{does}</span>
                {keys.map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </p>
            ))}
          </section>
        ))}
      </div>
      <p class="quiet">
        In a field, Enter applies and Esc takes back. Any tap's field takes a signal, such as{" "}
        <code>sin(beats=4, min=0, max=1)</code>. On the timeline, scroll to zoom and scroll with Shift to pan.
        Double-click to add a key, drag with Alt to leave the grid, and right-click for a menu.
      </p>
    </div>
  );
}
