import type { Report } from "../../support/errors.ts";

const FIRST_REPORT_MILLISECONDS = 500;
const NEXT_REPORT_MILLISECONDS = 2000;

/** An `onProgress` that says "Exporting: 1200 of 7000 track files." now and then. A quick write says nothing. */
export function reportProgress(action: string, report: Report): (done: number, total: number) => void {
  let due = performance.now() + FIRST_REPORT_MILLISECONDS;
  return (done, total) => {
    if (performance.now() < due) return;
    due = performance.now() + NEXT_REPORT_MILLISECONDS;
    report(`${action}: ${done} of ${total} track files.`);
  };
}
