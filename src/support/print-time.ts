/** Such as 1:05.250, rounded to the nearest. */
export function printTime(seconds: number, decimals = 3): string {
  const scale = 10 ** decimals;
  const ticks = Math.round(seconds * scale);
  const rest = ((ticks % (60 * scale)) / scale).toFixed(decimals);
  return `${Math.floor(ticks / (60 * scale))}:${rest.padStart(decimals > 0 ? decimals + 3 : 2, "0")}`;
}
