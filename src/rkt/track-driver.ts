import type { Track } from "../../rocket/track.ts";
import type { Driver } from "../stream/driver.ts";

export interface RowClock {
  rowAt(seconds: number): number;
  secondsAt(row: number): number;
}

/** Drives a pipe from a Rocket track for as long as the track has keys. */
export class TrackDriver implements Driver {
  constructor(
    private readonly track: Track,
    private readonly rows: RowClock,
  ) {}

  get active(): boolean {
    return this.track.size > 0;
  }

  get revision(): number {
    return this.track.revision;
  }

  valueAt(seconds: number): number {
    return this.track.valueAt(this.rows.rowAt(seconds));
  }

  integralTo(seconds: number): number {
    return this.track.integralTo(this.rows.rowAt(seconds)) * this.rows.secondsAt(1);
  }
}
