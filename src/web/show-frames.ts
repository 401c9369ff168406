/** The browser's end of a `FrameBroadcaster`: draws a socket's frames on a canvas, in order, and answers each. */
export function showFrames(socket: WebSocket, canvas: HTMLCanvasElement): void {
  const context = canvas.getContext("2d", { alpha: false });
  let shown = Promise.resolve();
  const show = async (jpeg: Blob): Promise<void> => {
    const bitmap = await createImageBitmap(jpeg);
    if (canvas.width !== bitmap.width) canvas.width = bitmap.width;
    if (canvas.height !== bitmap.height) canvas.height = bitmap.height;
    context?.drawImage(bitmap, 0, 0);
    bitmap.close();
  };
  // A hidden page gets no animation frames, so it stops answering and is sent nothing more.
  const answer = (): void => {
    requestAnimationFrame(() => socket.readyState === WebSocket.OPEN && socket.send(new Uint8Array(1)));
  };
  socket.addEventListener("message", ({ data }) => {
    if (typeof data !== "string") shown = shown.then(() => show(new Blob([data]))).then(answer, answer);
  });
}
