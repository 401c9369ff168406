import { sectionIndexAt, type Tempo, type TempoSection, tempoSections } from "../../rocket/tempo.ts";
import type { Track } from "../../rocket/track.ts";
import type { Driver } from "../stream/driver.ts";

export interface RowClock {
  /** Without it, all rows are as long as the first. */
  readonly tempo?: Tempo;
  rowAt(seconds: number): number;
  secondsAt(row: number): number;
}

/** A section of the tempo, with the track's integral up to its start in value × rows and in value × seconds. */
interface SummedSection {
  readonly overRows: number;
  readonly overSeconds: number;
  readonly secondsARow: number;
}

/** Drives a pipe from a Rocket track for as long as the track has keys. */
export class TrackDriver implements Driver {
  private summed: { tempo: Tempo; revision: number; sections: SummedSection[] } | undefined;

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
    const { tempo } = this.rows;
    const row = this.rows.rowAt(seconds);
    if (!tempo?.changes) return this.track.integralTo(row) * this.rows.secondsAt(1);
    if (this.summed?.tempo !== tempo || this.summed.revision !== this.revision) {
      this.summed = { tempo, revision: this.revision, sections: this.sum(tempoSections(tempo), tempo.rpb) };
    }
    const section = this.summed.sections[sectionIndexAt(tempoSections(tempo), "row", row)] as SummedSection;
    return integralWithin(section, this.track.integralTo(row));
  }

  private sum(sections: readonly TempoSection[], rpb: number): SummedSection[] {
    let last: SummedSection = { overRows: 0, overSeconds: 0, secondsARow: 0 };
    return sections.map(({ row, bpm }) => {
      const overRows = this.track.integralTo(row);
      last = { overRows, overSeconds: integralWithin(last, overRows), secondsARow: 60 / (bpm * rpb) };
      return last;
    });
  }
}

function integralWithin(section: SummedSection, overRows: number): number {
  return section.overSeconds + (overRows - section.overRows) * section.secondsARow;
}
