import type { Report } from "./errors.ts";

/** Notices go to stderr, so that stdout holds only what was asked for. */
export const report: Report = (message) => console.error(message);

/** Passes each distinct message on once. It forgets them after a thousand, so it cannot grow for ever. */
export function reportOnce(to = report): Report {
  const said = new Set<string>();
  return (message) => {
    if (said.has(message)) return;
    if (said.size >= 1000) said.clear();
    said.add(message);
    to(message);
  };
}
