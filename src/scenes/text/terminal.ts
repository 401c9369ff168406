import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MESSAGE_LIMIT } from "../../web/routes.ts";
import { printable } from "../describe-result.ts";

/** A page on any site can make a browser send a request here, with commands in its body. */
const HTTP = /^[A-Z]+ \S+ HTTP\/\d|^host:/i;
/** Option negotiation and other commands, which start with a byte that UTF-8 never has. */
const TELNET = /\xff(?:\xfa[\s\S]*?\xff\xf0|[\xfb-\xfe][\s\S]|[\xf0-\xf9])/g;

/** The client has gone, or is to be dropped. */
export class HangUp extends Error {}

/**
 * Lines to and from nc or telnet. No control character goes out. It reads only when asked and waits for each write to
 * leave, so a client that stops reading holds up only itself.
 */
export class Terminal {
  private readonly lines: AsyncGenerator<Buffer>;

  constructor(private readonly socket: Socket) {
    this.lines = this.readLines();
  }

  say(lines: readonly string[]): Promise<void> {
    return this.write(lines.map((line) => `${printable(line)}\r\n`).join(""));
  }

  async ask(prompt: string): Promise<string> {
    await this.write(printable(prompt));
    // A burst of commands must leave room for frames.
    await nextTurn();
    const next = await this.lines.next();
    if (next.done) throw new HangUp();
    const line = Buffer.from(next.value.toString("latin1").replace(TELNET, ""), "latin1").toString().trim();
    if (HTTP.test(line)) throw new HangUp();
    return line;
  }

  private write(text: string): Promise<void> {
    return new Promise((resolve, reject) => {
      this.socket.write(text, (error) => (error ? reject(new HangUp()) : resolve()));
    });
  }

  private async *readLines(): AsyncGenerator<Buffer> {
    let parts: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      for (let start = 0; start < chunk.length; ) {
        const newline = chunk.indexOf("\n", start);
        const end = newline < 0 ? chunk.length : newline;
        parts.push(chunk.subarray(start, end));
        length += end - start;
        start = end + 1;
        if (length > MESSAGE_LIMIT) return this.say(["", `A line may be at most ${MESSAGE_LIMIT / 2 ** 20} MiB.`]);
        if (newline < 0) continue;
        yield Buffer.concat(parts);
        [parts, length] = [[], 0];
      }
    }
    // A last line with no newline may have been cut short, so it is not run.
  }
}
