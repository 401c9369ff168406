import { showFrames } from "../../web/show-frames.ts";
import { actionForKey } from "../key-action.ts";
import type { ServerMessage, ViewerMessage } from "./messages.ts";
import { PageMusic } from "./page-music.ts";

const { body } = document;
const canvas = document.querySelector("canvas") as HTMLCanvasElement;
const heading = document.querySelector("h1") as HTMLElement;
const music = new PageMusic(() => {
  body.dataset.sound = music.state;
});
let socket: WebSocket | undefined;
let idleTimer: number | undefined;

function send(message: ViewerMessage): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function sendSize(): void {
  send({ type: "size", width: innerWidth * devicePixelRatio, height: innerHeight * devicePixelRatio });
}

function receive(message: ServerMessage): void {
  if (message.type === "playhead") music.follow(message);
  else if (message.type === "music") music.load(message.format).catch(console.warn);
  else {
    document.title = message.title;
    heading.textContent = message.title;
  }
}

function connect(): void {
  socket = new WebSocket(`ws://${location.host}/frames`);
  showFrames(socket, canvas);
  socket.addEventListener("open", () => {
    body.dataset.connection = "open";
    sendSize();
  });
  socket.addEventListener("message", ({ data }) => {
    if (typeof data === "string") receive(JSON.parse(data));
  });
  socket.addEventListener("close", () => {
    body.dataset.connection = "lost";
    void music.load(null);
    setTimeout(connect, 500);
  });
}

function toggleFullscreen(): void {
  void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}

/** Does what a key does, and says whether it does anything. */
function press(key: string, repeated = false): boolean {
  const action = actionForKey(key, repeated);
  if (key.toLowerCase() === "m" && !repeated) music.toggleMute();
  else if (action === "toggle-fullscreen") toggleFullscreen();
  else if (action !== undefined) send({ type: "command", command: action });
  music.unblock();
  return action !== undefined;
}

function showControls(): void {
  body.classList.remove("idle");
  clearTimeout(idleTimer);
  idleTimer = window.setTimeout(() => body.classList.add("idle"), 3000);
}

addEventListener("keydown", (event) => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey && press(event.key, event.repeat)) event.preventDefault();
});
addEventListener("click", ({ target }) => press((target as Element).closest("button")?.value ?? ""));
addEventListener("pointermove", showControls);
addEventListener("pointerdown", showControls);
addEventListener("resize", sendSize);
canvas.addEventListener("dblclick", toggleFullscreen);
showControls();
connect();
