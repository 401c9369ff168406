const cleanUps = new Set<() => void>();

function cleanUp(): void {
  for (const step of [...cleanUps].reverse()) {
    try {
      step();
    } catch {
      // The process is ending, and the other steps must still run.
    }
  }
}

/** Runs a synchronous step if the process exits before the returned function is called. The last added runs first. */
export function atExit(step: () => void): () => void {
  if (cleanUps.size === 0) process.on("exit", cleanUp);
  cleanUps.add(step);
  return () => {
    cleanUps.delete(step);
    if (cleanUps.size === 0) process.off("exit", cleanUp);
  };
}
