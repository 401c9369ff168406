import { createInterface } from "node:readline";

/** False where the user pressed Ctrl-C or Ctrl-D instead. The terminal is left as it was. */
export function waitForEnter(): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  return new Promise((resolve) => {
    terminal.once("close", () => resolve(false));
    terminal.once("SIGINT", () => {
      console.log();
      terminal.close();
    });
    terminal.question("Press Enter to start, or Ctrl-C to leave. ", () => {
      resolve(true);
      terminal.close();
    });
  });
}
