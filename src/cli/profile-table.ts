import type { Profile } from "../module/profile.ts";

/** Sums frames' profiles into a table: each context's mean time in the frames that drew it. */
export class ProfileTable {
  private readonly rows = new Map<string, { frames: number; own: number; total: number }>();

  add(profile: Profile): void {
    for (const [path, own] of profile.milliseconds) {
      const row = this.rows.get(path) ?? { frames: 0, own: 0, total: 0 };
      this.rows.set(path, { frames: row.frames + 1, own: row.own + own, total: row.total + profile.totalUnder(path) });
    }
  }

  toString(): string {
    const line = (cells: string[], path: string): string =>
      `${cells.map((cell) => cell.padStart(9)).join("")}  ${path}`;
    const rows = [...this.rows].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
    return [
      line(["total ms", "own ms", "frames"], "context"),
      ...rows.map(([path, { frames, own, total }]) =>
        line([(total / frames).toFixed(2), (own / frames).toFixed(2), String(frames)], path),
      ),
    ].join("\n");
  }
}
