import { type Params, type Schema, type Siblings, tapName } from "../settings/param-types.ts";
import type { ClipInfo } from "./clip.ts";
import type { Frame } from "./frame.ts";
import type { ModuleContext } from "./module-context.ts";
import type { ValuesOf } from "./param.ts";
import type { Placement } from "./placement.ts";
import type { Step } from "./step.ts";

/** Another context: by its path, or a scene by its number or label. */
export type Link = { readonly path: string } | { readonly scene: string };

export interface Module<P extends Params = Params, State = unknown> extends Schema {
  readonly params: P;

  /** Settings that show it at its best, for the reference; the name alone where this is left out. */
  readonly example?: string;

  /**
   * Makes what lasts: tables, bitmaps, a simulation's first state. It runs once, before the first frame that needs
   * it, and sees taps at their settings. Frames wait for a promise.
   */
  create?(context: ModuleContext, settings: ValuesOf<P>): State | Promise<State>;

  readonly simulation?: {
    /**
     * The taps that `step` reads. Only their keys make the host simulate again; other taps stay at their settings.
     * In a step, a rate's phase is its sum over the steps before.
     */
    readonly inputs?: readonly NoInfer<keyof P & string>[];
    /** Steps taken before the simulation's clock starts, so that its first frame is not empty. */
    readonly warmup?: number;
    /** Advances by 1/60 s. All that it changes must be in arrays from `context.state`, which the host checkpoints. */
    step(step: Step, values: ValuesOf<P>, state: NoInfer<State>): void;
  };

  /** @internal Set by the host for an author's module: its bundled code, a digest of that, and an error's message with its file and line. */
  readonly authored?: { readonly code: string; readonly digest: string; explain(error: unknown): string };

  /** As a scene, it is drawn before every frame, under whichever scene is shown. */
  readonly backdrop?: boolean;

  /**
   * It draws only with `Lettering`, `drawLabel`, `drawPanel`, `drawPicture`, `clear` and its children. `transform` can
   * then have it draw the part that is in sight at its final size, which keeps it sharp.
   */
  readonly scalable?: boolean | ((settings: Siblings) => boolean);

  /** Where it stands in a frame of some aspect, so that a host can let the author drag it. */
  placement?(values: ValuesOf<P>, aspect: number, state: NoInfer<State>): Placement;

  /**
   * @internal For a module whose `file` is a clip: the frame that it shows at a time, if any. From this, `check` and
   * `pack` find the frames that a demo can show.
   */
  clipFrameAt?(clip: ClipInfo, time: number, valuesAt: (seconds: number) => NoInfer<ValuesOf<P>>): number | undefined;

  /** The context that `frame.follow` draws. Declaring it lets the host check it and run its simulations. */
  follows?(settings: ValuesOf<P>): Link;

  /** The time at which `frame.follow` draws that context, where it is not the frame's own. */
  followsAt?(values: ValuesOf<P>, time: number): number;

  /**
   * Records a frame. It must depend only on its arguments, never on earlier frames, and may be called twice in one
   * frame at different sizes.
   */
  draw(frame: Frame, values: ValuesOf<P>, state: NoInfer<State>): void;
}

/** Declares a module, and checks the declaration. */
export function defineModule<P extends Params, State = undefined>(module: Module<P, State>): Module {
  const problem = problemWith(module as Module);
  if (problem) throw new Error(`module "${module.name}": ${problem}`);
  return module as Module;
}

function problemWith({ name, params, simulation, draw }: Module): string | undefined {
  if (!/^[a-z][\w-]*$/i.test(name ?? "") || ["all", "rkt"].includes(name.toLowerCase())) {
    return 'its name must be one word of letters, digits, "_" and "-", other than "all" and "rkt".';
  }
  if (typeof draw !== "function") return "it needs a draw function.";
  if (typeof params !== "object") return "it needs params; write params: {} for none.";
  const keys = new Set(["label"]);
  const taps = new Set<string>();
  for (const [key, param] of Object.entries(params)) {
    if (typeof param?.kind !== "string")
      return `declare "${key}" with one of the param functions, such as param.float.`;
    if (!/^[a-z]\w*$/i.test(key) || keys.has(key.toLowerCase())) return `the key "${key}" is taken or not one word.`;
    const tap = tapName(key, param);
    if (tap !== undefined && (!/^\w+$/.test(tap) || taps.has(tap))) return `the tap "${tap}" is taken or not one word.`;
    keys.add(key.toLowerCase());
    if (tap !== undefined) taps.add(tap);
  }
  const unknown = simulation?.inputs?.find((key) => !(key in params));
  return unknown && `the simulation's input "${unknown}" is not one of ${Object.keys(params).join(", ")}.`;
}
