import { setImmediate as nextTurn } from "node:timers/promises";
import type { WebSocket } from "ws";
import { failureOf } from "../commands.ts";
import { parseMessage, parseRequest } from "../parse-request.ts";
import type { Reply, Request, Result, Watch } from "../protocol.ts";

/** A client that answers no ping for this long has gone without saying so, and its overrides must end. */
const PING_MILLISECONDS = 15_000;

/** Gives what a client should be sent of one topic. A message that repeats the last one is not sent. */
export interface MessageSource {
  message(): string;
}

/**
 * One WebSocket client. Nothing queues for one that stops reading: state is skipped until its socket drains, and its
 * next request is not read until the last reply has left.
 */
export class Connection {
  watch: Watch = {};
  feeds: readonly MessageSource[] = [];
  private readonly sent = new Map<MessageSource, string>();
  private readonly requests: string[] = [];

  constructor(
    private readonly socket: WebSocket,
    private readonly handle: (request: Request) => Result | Promise<Result>,
  ) {
    let alive = true;
    const pings = setInterval(() => {
      if (!alive) return socket.terminate();
      alive = false;
      socket.ping();
    }, PING_MILLISECONDS);
    socket.on("pong", () => {
      alive = true;
    });
    socket.on("close", () => clearInterval(pings));
    socket.on("message", (data) => {
      if (this.requests.push(data.toString()) === 1) void this.answerAll();
    });
  }

  update(): void {
    if (this.socket.bufferedAmount === 0) this.sendChanges();
  }

  private sendChanges(): void {
    for (const feed of this.feeds) {
      const message = feed.message();
      if (this.sent.get(feed) === message) continue;
      this.sent.set(feed, message);
      this.socket.send(message);
    }
  }

  private async answerAll(): Promise<void> {
    const { socket, requests } = this;
    socket.pause();
    while (requests[0] !== undefined && socket.readyState === socket.OPEN) {
      const reply = await this.answer(requests[0]);
      // The state goes first, so that whoever has a reply has its effect too.
      this.sendChanges();
      await new Promise((resolve) => socket.send(JSON.stringify({ type: "reply", ...reply }), resolve));
      await nextTurn();
      requests.shift();
    }
    requests.length = 0;
    socket.resume();
  }

  private async answer(text: string): Promise<Reply & { readonly id: number | undefined }> {
    let id: number | undefined;
    try {
      const message = parseMessage(text);
      if (typeof message.id === "number") id = message.id;
      return { id, ok: true, ...(await this.handle(parseRequest(message))) };
    } catch (error) {
      return { id, ...failureOf(error) };
    }
  }
}
