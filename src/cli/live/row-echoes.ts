const ECHO_MILLISECONDS = 500;

/**
 * While it is paused, the Qt editor answers each row that it is sent with the same row. Taken as seeks, those answers
 * would pull a playing demo back at every row, and a scrub back to where it has just been.
 */
export class RowEchoes {
  editorPaused = false;
  private readonly sentAt = new Map<number, number>();

  noteSent(row: number): void {
    if (!this.editorPaused) return;
    const now = performance.now();
    for (const [other, time] of this.sentAt) if (now - time > ECHO_MILLISECONDS) this.sentAt.delete(other);
    this.sentAt.set(Math.floor(row), now);
  }

  isEcho(row: number): boolean {
    if (performance.now() - (this.sentAt.get(row) ?? Number.NEGATIVE_INFINITY) <= ECHO_MILLISECONDS) return true;
    // The author has the cursor now.
    this.sentAt.clear();
    return false;
  }
}
