import type { Size } from "../render/picture.ts";
import type { Setup } from "../settings/setup.ts";
import type { Environment } from "../stream/driver.ts";
import type { Values } from "../stream/tap.ts";
import type { Instance } from "./instance.ts";
import { type PictureServices, PictureSimulation, type PictureState } from "./picture-simulation.ts";
import type { ReadAhead } from "./read-ahead.ts";

/** What the engine lends a built-in module that draws outside our memory, beyond what every module gets. */
export class Insider {
  constructor(
    private readonly instance: Instance,
    private readonly services: PictureServices,
    private readonly addLoad: (load: Promise<unknown>) => void,
    private readonly readers: Set<ReadAhead>,
  ) {
    services.replayer.isNeeded = true;
  }

  get setup(): Setup {
    return this.instance.context.setup;
  }

  get environment(): Environment {
    return this.services.stream.environment;
  }

  /** Tells one recording from every other, of any stage. */
  get recording(): number {
    return this.services.recorder.serial;
  }

  /** The module's values at any time. They hold until the next call or the next `draw`. */
  valuesAt(seconds: number): Values {
    return this.instance.read(seconds);
  }

  /** Marks the frame that is being recorded as lacking this module, until a load has ended. */
  waitFor(load: Promise<unknown>): void {
    this.services.recorder.loading = true;
    this.addLoad(load);
  }

  /** The same object for all the instances that refs make to draw the module at several times. */
  get identity(): object {
    return this.instance.context;
  }

  /** The module's own times at the first cut between two times of the timeline that brings it into sight. */
  timesAtCut(from: number, to: number): readonly number[] {
    return this.instance.context.timesAtCut(from, to);
  }

  /** Has something told of every frame of the stage, until the returned function is called. */
  readAhead(reader: ReadAhead): () => void {
    this.readers.add(reader);
    return () => this.readers.delete(reader);
  }

  simulate(size: Size, state: PictureState): PictureSimulation {
    return new PictureSimulation(this.instance, size, state, this.services);
  }
}
