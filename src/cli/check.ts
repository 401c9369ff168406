import { lineOfScene } from "../rkt/check/findings.ts";
import { printRow } from "../rkt/check/timeline.ts";
import { counted } from "../support/counted.ts";
import { TaplineError } from "../support/errors.ts";
import { printTime } from "../support/print-time.ts";
import { type Inspection, inspectDemo } from "./check/inspect-demo.ts";
import { printFinding, printShaders, printTimeline } from "./check/print-inspection.ts";
import type { DrawingOptions } from "./options.ts";

export interface CheckOptions extends DrawingOptions {
  readonly flashes?: boolean;
}

export async function check(path: string, options: CheckOptions): Promise<void> {
  const inspection = await inspectDemo(path, options);
  const { findings, file } = inspection;
  console.log(`${printTimeline(inspection)}\n`);
  const shaders = printShaders(inspection);
  if (shaders) console.log(`${shaders}\n`);
  const verdict = options.flashes ? await checkFlashes(inspection) : undefined;
  for (const finding of findings.all) console.log(printFinding(file.path, finding));
  if (verdict) console.log(verdict);
  const [errors, warnings] = [findings.count("error"), findings.count("warning")];
  console.log(errors + warnings > 0 ? `${counted(errors, "error")}, ${counted(warnings, "warning")}.` : "No problems.");
  if (errors > 0) process.exitCode = 1;
}

/** Adds a warning for each span that flashes. Gives what else there is to say. */
async function checkFlashes({ production, sequencer, findings }: Inspection): Promise<string | undefined> {
  const { end } = sequencer;
  if (end === undefined || findings.count("error") > 0) return "Flashes were not looked for. Mend the errors first.";
  const [{ FLASH_CHECK_SIZE, findFlashes }, { ProgressBar }, { openOfflineShow }] = await Promise.all([
    import("../export/flashes.ts"),
    import("../export/progress-bar.ts"),
    import("./offline-show.ts"),
  ]);
  let bar: InstanceType<typeof ProgressBar> | undefined;
  const start = performance.now();
  const onProgress = (done: number, total: number): void => {
    if (process.stderr.isTTY) bar ??= new ProgressBar(process.stderr, total);
    bar?.update(done, (performance.now() - start) / 1000);
  };
  try {
    const { draw, show } = await openOfflineShow(production, FLASH_CHECK_SIZE);
    const spans = await findFlashes({ from: 0, to: end, draw, onProgress });
    show.stage.stopReading();
    for (const { from, to, perSecond, kinds } of spans) {
      const red = kinds.includes("red") ? ", with saturated red" : "";
      const rows = [from, to].map((seconds) => printRow(sequencer.rowAt(seconds))).join("-");
      findings.warn(
        lineOfScene(production.demo, sequencer.slotAt((from + to) / 2)),
        `up to ${Math.ceil(perSecond)} flashes a second in ${printTime(from)}-${printTime(to)} (rows ${rows})${red}. ` +
          "More than 3 can cause seizures: slow, dim or shrink them, or warn your audience.",
      );
    }
    return spans.length === 0 ? "No second has more than 3 flashes over an area that WCAG 2.3.1 forbids." : undefined;
  } catch (error) {
    if (!(error instanceof TaplineError)) throw error;
    findings.error(undefined, error.message);
    return undefined;
  } finally {
    bar?.clear();
  }
}
