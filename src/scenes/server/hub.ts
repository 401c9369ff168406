import type { WebSocket } from "ws";
import type { DrawnFrame } from "../../session/player.ts";
import type { Unsubscribe } from "../../support/event.ts";
import { runCommand } from "../commands.ts";
import type { Request, Result, Topics } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { Connection } from "./connection.ts";
import { Feed, sharedFeeds, watchedFeeds } from "./feeds.ts";
import { Overrides } from "./overrides.ts";
import { Profiler } from "./profiler.ts";
import { Thumbnails } from "./thumbnails.ts";
import { TracksFeed } from "./tracks-feed.ts";

const UPDATE_MILLISECONDS = 33;
const MOST_PROBLEMS = 20;

/** Keeps every WebSocket client in step with the demo. It runs only while one is connected. */
export class Hub {
  readonly thumbnails: Thumbnails;
  private readonly connections = new Set<Connection>();
  private readonly overrides: Overrides;
  private readonly profiler: Profiler;
  private readonly shared: readonly Feed[];
  private problems: Topics["problems"] = [];
  private unsubscribe: Unsubscribe | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly host: ScenesHost) {
    this.thumbnails = new Thumbnails(host);
    this.overrides = new Overrides(host);
    this.profiler = new Profiler(host);
    this.shared = [
      ...sharedFeeds(host),
      new Feed("problems", () => this.problems),
      new Feed("overrides", () => this.overrides.paths()),
      new Feed(
        "thumbnails",
        () => this.thumbnails.versions(),
        () => [this.thumbnails.revision],
      ),
    ];
    host.session.changed.subscribe(() => this.overrides.follow());
  }

  add(socket: WebSocket): void {
    const connection: Connection = new Connection(socket, (request) => this.handle(connection, request));
    const profile = (): Topics["profile"] => (connection.watch.profile ? this.profiler.latest : null);
    connection.feeds = [
      // The keys go first, so that a client never has a scene or a tap without them.
      new TracksFeed(this.host, () => connection.watch),
      ...this.shared,
      ...watchedFeeds(this.host, () => connection.watch),
      new Feed("profile", profile, () => [profile()]),
    ];
    this.connections.add(connection);
    socket.on("close", () => {
      this.connections.delete(connection);
      this.overrides.releaseAll(connection);
      this.adjust();
    });
    this.adjust();
    connection.update();
  }

  private handle(connection: Connection, request: Request): Result | Promise<Result> {
    if (request.type === "override") this.overrides.hold(request.path, request.value, connection);
    else if (request.type === "release") this.overrides.release(request.path);
    else if (request.type === "watch") {
      connection.watch = request;
      this.adjust();
    } else return runCommand(this.host, request);
    return {};
  }

  /** Starts and stops the work that is done for the clients' sake. */
  private adjust(): void {
    const { player } = this.host;
    const wanted = this.connections.size > 0;
    this.profiler.setEnabled([...this.connections].some(({ watch }) => watch.profile));
    if (wanted === (this.timer !== undefined)) return;
    if (wanted) {
      this.timer = setInterval(() => {
        for (const connection of this.connections) connection.update();
      }, UPDATE_MILLISECONDS);
      this.unsubscribe = player.drawn.subscribe((frame) => this.noteProblems(frame));
      player.redraw();
    } else {
      clearInterval(this.timer);
      this.timer = undefined;
      this.unsubscribe?.();
    }
    this.thumbnails.setEnabled(wanted);
  }

  private noteProblems({ outcome: { problems } }: DrawnFrame): void {
    if (problems.length === 0 && this.problems.length === 0) return;
    this.problems = problems.slice(0, MOST_PROBLEMS).map(({ path, message }) => ({ path, message }));
  }
}
