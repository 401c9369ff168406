import { distance } from "fastest-levenshtein";

/** A change of prefix, as `tracks rename` makes, that puts stray tracks on taps. */
export interface Rename {
  readonly from: string;
  readonly to: string;
  /** The stray tracks that it puts on taps. */
  readonly mended: readonly string[];
}

/** Guesses where the taps of stray tracks went when their scene or layer was moved, relabelled or wrapped. */
export class RenameGuesser {
  private readonly freeTaps: Set<string>;
  private readonly tapsByTail = new Map<string, string[]>();
  private readonly keyedByPrefix = new Map<string, string[]>();

  constructor(
    taps: readonly string[],
    private readonly keyed: ReadonlySet<string>,
    private readonly strays: ReadonlySet<string>,
  ) {
    this.freeTaps = new Set(taps.filter((tap) => !keyed.has(tap)));
    for (const tap of this.freeTaps) {
      const same = this.tapsByTail.get(tailOf(tap)) ?? [];
      same.push(tap);
      this.tapsByTail.set(tailOf(tap), same);
    }
  }

  /** The rename that mends this track and the most others. It moves no track in use, and no two guesses collide. */
  guess(stray: string): Rename | undefined {
    const candidates = (this.tapsByTail.get(tailOf(stray)) ?? []).flatMap((tap) => {
      const rename = this.freeTaps.has(tap) ? this.widestRename(stray, tap) : undefined;
      return rename ? [{ rename, rivals: this.keyedUnder(rename.to).length, edits: distance(stray, tap) }] : [];
    });
    const best = candidates.sort(
      (a, b) => b.rename.mended.length - a.rename.mended.length || a.rivals - b.rivals || a.edits - b.edits,
    )[0]?.rename;
    for (const name of best?.mended ?? []) this.freeTaps.delete(best?.to + name.slice(best?.from.length));
    return best;
  }

  private widestRename(stray: string, tap: string): Rename | undefined {
    const [old, next] = [partsOf(stray), partsOf(tap)];
    let shared = 0;
    while (shared < old.length - 1 && old.at(-1 - shared) === next.at(-1 - shared)) shared++;
    for (; shared >= 0; shared--) {
      const from = old.slice(0, old.length - shared).join("");
      const to = next.slice(0, next.length - shared).join("");
      const moving = this.keyedUnder(from);
      const renamed = (name: string): string => to + name.slice(from.length);
      if (moving.some((name) => !this.strays.has(name) || this.keyed.has(renamed(name)))) continue;
      return { from, to, mended: moving.filter((name) => this.freeTaps.has(renamed(name))) };
    }
    return undefined;
  }

  private keyedUnder(prefix: string): string[] {
    const names = this.keyedByPrefix.get(prefix) ?? [...this.keyed].filter((name) => name.startsWith(prefix));
    this.keyedByPrefix.set(prefix, names);
    return names;
  }
}

/** Each part keeps the separator that follows it. */
function partsOf(name: string): string[] {
  return name.split(/(?<=[/:])/);
}

/** The module and the tap, which stay the same wherever the module goes. */
function tailOf(name: string): string {
  return name.split(/[/:]/).slice(-2).join("/");
}
