import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "../../support/math.ts";
import type { PageCommand } from "./commands/page-command.ts";
import { Cell, useCell } from "./state/cell.ts";

/** Commands in groups. */
export type MenuItems = readonly (readonly PageCommand[])[];

const menu = new Cell<{ x: number; y: number; items: MenuItems; opener: Element | null } | undefined>(undefined);

/** Opens at the pointer, or for the keyboard, at the element that asked for it. */
export function openMenu({ clientX, clientY, currentTarget }: MouseEvent, items: MenuItems): void {
  const { left, bottom } = (currentTarget as Element).getBoundingClientRect();
  menu.value = { x: clientX || left, y: clientY || bottom, items, opener: document.activeElement };
}

function close(): void {
  const opener = menu.value?.opener;
  menu.value = undefined;
  if (opener instanceof HTMLElement) opener.focus();
}

function handleKey(event: KeyboardEvent): void {
  event.stopPropagation();
  if (event.key === "Escape" || event.key === "Tab") close();
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  const items = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>("button:enabled")];
  const index = items.indexOf(document.activeElement as HTMLElement);
  items.at(event.key === "ArrowUp" ? Math.max(index, 0) - 1 : (index + 1) % items.length)?.focus();
}

export function Menu(): VNode | null {
  const shown = useCell(menu);
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = element.current;
    if (!shown || !box) return;
    box.style.left = `${clamp(shown.x + 2, 4, innerWidth - box.offsetWidth - 4)}px`;
    box.style.top = `${clamp(shown.y + 2, 4, innerHeight - box.offsetHeight - 4)}px`;
    box.focus();
  }, [shown]);
  if (!shown) return null;
  return (
    <div
      class="menu"
      role="menu"
      ref={element}
      tabIndex={-1}
      onKeyDown={handleKey}
      onContextMenu={(event) => event.preventDefault()}
      onFocusOut={({ currentTarget, relatedTarget }) => {
        if (!currentTarget.contains(relatedTarget as Node | null)) menu.value = undefined;
      }}
    >
      {shown.items.map((group) => (
        <div key={group}>
          {group.map(({ does, keys, run, possible }) => (
            <button
              key={does}
              type="button"
              role="menuitem"
              disabled={possible?.() === false}
              onClick={() => {
                close();
                run(0);
              }}
            >
              <span>{does}</span>
              {keys[0] && <kbd>{keys[0]}</kbd>}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}
