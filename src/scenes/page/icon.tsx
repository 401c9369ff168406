import type { VNode } from "preact";

const PATHS = {
  logo: "M1.5 11.5h3.5l3-8 2.2 8h4.3",
  play: "M5 3.2v9.6L12.8 8z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  start: "M4 3.5v9M12 3.8v8.4L6.5 8z",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  close: "M4.5 4.5l7 7M11.5 4.5l-7 7",
  up: "M4.5 9.8L8 6.2l3.5 3.6",
  down: "M4.5 6.2L8 9.8l3.5-3.6",
  undo: "M6 3.5l-3 3 3 3M3 6.5h6.5a3.2 3.2 0 010 6.4H7",
  redo: "M10 3.5l3 3-3 3M13 6.5H6.5a3.2 3.2 0 000 6.4H9",
  pin: "M5.5 2.5h5M6.3 2.5v4L4 9.5h8L9.7 6.5v-4M8 9.5v4.5",
  copy: "M6 6h7v7H6zM10 6V3H3v7h3",
  layer: "M8 2.5L14 6 8 9.5 2 6zM2 9.5L8 13l6-3.5",
  wrap: "M4.5 3h-2v10h2M11.5 3h2v10h-2M6 6h4v4H6z",
  dice: "M4.5 2.5h7a2 2 0 012 2v7a2 2 0 01-2 2h-7a2 2 0 01-2-2v-7a2 2 0 012-2zM5.5 5.5h.2v.2h-.2zM7.9 7.9h.2v.2h-.2zM10.3 10.3h.2v.2h-.2z",
  trash: "M3 4.5h10M6.3 4.5V2.8h3.4v1.7M4.3 4.5l.6 8.7h6.2l.6-8.7",
  transition: "M2 4.5h2.5c3.5 0 3.5 7 7 7H14M2 11.5h2.5c3.5 0 3.5-7 7-7H14",
  terminal: "M3.5 4.5L7 8l-3.5 3.5M8.5 12h4",
  keyboard: "M1.8 4h12.4v8H1.8zM4.5 6.6h.1M8 6.6h.1M11.5 6.6h.1M5.5 9.5h5",
  gauge: "M3.2 12a5.8 5.8 0 119.6 0M8 9l2.5-3",
  fit: "M2.5 4v8M13.5 4v8M5 8h6",
  reset: "M3.5 3v3h3M3.7 6A4.7 4.7 0 113.5 9.5",
  check: "M3.5 8.5l3 3 6-7",
  left: "M9.5 5l-3 3 3 3",
  right: "M6.5 5l3 3-3 3",
  key: "M8 3.6L12.4 8 8 12.4 3.6 8z",
  "previous-key": "M10.5 4.8L13.7 8l-3.2 3.2L7.3 8zM5 5L2 8l3 3",
  "next-key": "M5.5 4.8L8.7 8l-3.2 3.2L2.3 8zM11 5l3 3-3 3",
  record: "M4.5 8a3.5 3.5 0 107 0 3.5 3.5 0 10-7 0",
  loop: "M2.5 8V7a2.5 2.5 0 012.5-2.5h8l-2-2M13.5 8v1a2.5 2.5 0 01-2.5 2.5H3l2 2",
  marker: "M4.5 3h7v6.5L8 13 4.5 9.5z",
  frame: "M2.5 6V3.5H5M11 3.5h2.5V6M13.5 10v2.5H11M5 12.5H2.5V10M8 6.3L9.7 8 8 9.7 6.3 8z",
  more: "M3.3 8h.4M7.8 8h.4M12.3 8h.4",
  bars: "M2.5 3.5v9M13.5 3.5v9M8 5.5v5M5.5 8h5",
  align: "M8 2v12M2 7v2M5 5v6M11 5.5v5M14 7v2",
  midi: "M2.5 8a5.5 5.5 0 1011 0 5.5 5.5 0 10-11 0M8 8l2.2-2.8",
  offer: "M7 3.5H3.5v9h9V9M9.5 3h3.5v3.5M13 3L7.5 8.5",
  step: "M2.5 12H9V4h4.5",
  linear: "M2.5 12l11-8",
  smooth: "M2.5 12c6 0 5-8 11-8",
  ramp: "M2.5 12c5.5 0 9-2.5 11-8",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { readonly name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface ToolProps {
  readonly icon: IconName;
  readonly label: string;
  readonly shortcut?: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly class?: string;
  /** Says more than the label does. */
  readonly title?: string;
  readonly tabIndex?: number;
  onClick(event: MouseEvent): unknown;
}

/** A button that shows only an icon. */
export function Tool({ icon, label, shortcut, pressed, disabled, onClick, ...rest }: ToolProps): VNode {
  return (
    <button
      type="button"
      class={`tool ${rest.class ?? ""}`}
      title={rest.title ?? (shortcut ? `${label} (${shortcut})` : label)}
      tabIndex={rest.tabIndex}
      aria-label={label}
      aria-pressed={pressed}
      // Unlike `disabled`, this leaves the focus on a button that has just used itself up.
      aria-disabled={disabled}
      onClick={(event) => disabled || onClick(event)}
    >
      <Icon name={icon} />
    </button>
  );
}
