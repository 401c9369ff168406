export interface Terminal {
  readonly columns?: number;
  write(text: string): unknown;
}

const MAX_BAR_WIDTH = 30;

/** One line on a terminal, rewritten in place. */
export class ProgressBar {
  #shown = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly total: number,
  ) {}

  update(done: number, seconds: number): void {
    const share = done / this.total;
    const fps = done / seconds;
    const left = done < this.total ? `${formatDuration((this.total - done) / fps)} left` : "finishing";
    const text = ` ${Math.floor(share * 100)}%  ${done}/${this.total} frames  ${fps.toFixed(1)} fps  ${left}`;
    // A line that wraps cannot be rewritten.
    const columns = (this.terminal.columns || 80) - 1;
    const width = Math.max(0, Math.min(MAX_BAR_WIDTH, columns - text.length));
    const bar = "█".repeat(Math.floor(share * width)).padEnd(width, "░");
    this.terminal.write(`\r${(bar + text).slice(0, columns)}\x1b[K`);
    this.#shown = true;
  }

  clear(): void {
    if (this.#shown) this.terminal.write("\r\x1b[K");
  }
}

function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}
