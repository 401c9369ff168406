import type { TapParam } from "../settings/param-types.ts";
import { clamp } from "../support/math.ts";
import type { Driver } from "./driver.ts";

/** Far beyond any useful value, yet safe to square in a kernel's float32. */
const LARGEST = 1e9;

/** In their order of precedence. */
export type DriverKind = "override" | "track" | "signal" | "setting" | "automation";

/** One number of a tap, at a path on the stream. The first active driver gives its value. */
export class Pipe {
  /** Set through `Stream.override`. */
  override: Driver | undefined;
  track: Driver | undefined;
  /** The path that names its track. It is another than `path` once its module has moved. */
  trackPath: string;
  private readonly low: number;
  private readonly high: number;
  private readonly whole: boolean;

  constructor(
    readonly path: string,
    readonly param: TapParam,
    private readonly own: Driver,
    private readonly ownKind: "signal" | "setting" | "automation",
  ) {
    this.trackPath = path;
    this.whole = param.kind === "int" || param.kind === "bool";
    this.low = ("min" in param ? param.min : undefined) ?? (param.kind === "bool" ? 0 : -LARGEST);
    this.high = ("max" in param ? param.max : undefined) ?? (param.kind === "bool" ? 1 : LARGEST);
  }

  get driverKind(): DriverKind {
    return this.override ? "override" : this.track?.active ? "track" : this.ownKind;
  }

  /** Always finite. Integers are rounded, then clamped; a boolean is 1 from 0.5 up, else 0. */
  valueAt(seconds: number): number {
    let value = this.driver().valueAt(seconds);
    // A curve between two infinite keys is not a number: the module's own value stands in.
    if (Number.isNaN(value)) value = this.own.valueAt(seconds) || 0;
    if (this.whole) value = Math.round(value) + 0;
    return clamp(value, this.low, this.high);
  }

  integralTo(seconds: number): number {
    return clamp(this.driver().integralTo(seconds) || 0, -LARGEST, LARGEST);
  }

  private driver(): Driver {
    return this.override ?? (this.track?.active ? this.track : this.own);
  }
}
