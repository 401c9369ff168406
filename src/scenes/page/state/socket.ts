const RETRY_MILLISECONDS = 500;

/** Keeps a socket to the server open for the life of the page. `use` gets each attempt. */
export function keepConnected(path: string, use: (socket: WebSocket) => void): void {
  const socket = new WebSocket(`ws://${location.host}${path}`);
  socket.addEventListener("close", () => setTimeout(() => keepConnected(path, use), RETRY_MILLISECONDS));
  use(socket);
}
