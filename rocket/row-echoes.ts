/** An editor that has not sent a row back by then is taken not to echo. */
const ECHO_MILLISECONDS = 1000;
const ECHOES_AS_PROOF = 3;
const MAX_WAITING = 1024;

/**
 * Tells an editor's seeks from the demo's own rows, which some editors send back. Following those would pull playback
 * back at every row. An echoing editor answers from the first row on, whereas a loop or a jump goes to some other one.
 */
export class RowEchoes {
  #waiting: { readonly row: number; readonly time: number }[] = [];
  #echoes = 0;

  sent(row: number): void {
    if (this.#waiting.push({ row, time: performance.now() }) > MAX_WAITING) this.#waiting.splice(1, 1);
  }

  isEcho(row: number): boolean {
    const index = this.#waiting.findIndex((sent) => sent.row === row);
    const age = performance.now() - (this.#waiting[0]?.time ?? 0);
    const isProven = this.#echoes >= ECHOES_AS_PROOF;
    if (isProven ? index >= 0 : index === 0 && age < ECHO_MILLISECONDS) {
      this.#waiting.splice(0, index + 1);
      this.#echoes++;
      return true;
    }
    // After a seek in an echoing editor, the rows that were on their way still come back.
    if (!isProven) {
      this.#waiting = [];
      this.#echoes = 0;
    }
    return false;
  }
}
