import { parseValue, plainValue } from "./key-value.ts";
import { MAX_ROW } from "./limits.ts";
import { documentOf, type RocketDocument } from "./rocket-document.ts";
import { isKeyType, type Key } from "./track.ts";
import { nameFault } from "./track-name.ts";

/** An element's attributes, by lower-case name. */
type Attributes = Readonly<Record<string, string | undefined>>;

/** Both add the file and the line to the cause. */
interface Diagnostics {
  fail(cause: string): never;
  warn(cause: string): void;
}

export function rowOf(text: string | undefined): number | undefined {
  // A comma in a row would be a thousands separator, and "1,000" must not pass as 1.
  const row = /^\s*[-+]?\d+(\.0{0,2}|\.0{4,})?\s*$/.test(text ?? "") ? Number(text) : Number.NaN;
  return row === (row | 0) ? row | 0 : undefined;
}

function positive(text: string | undefined): number | undefined {
  const value = parseValue(text ?? "");
  return value !== undefined && value > 0 && Number.isFinite(value) ? value : undefined;
}

/** Gives the elements of a .rocket document their meaning. */
export class DocumentBuilder {
  sawRoot = false;
  readonly #document = documentOf();
  readonly #keys = new Map<string, Map<number, Key>>();
  #track = { name: "", keys: new Map<number, Key>() };
  #sawComma = false;

  constructor(private readonly diagnostics: Diagnostics) {}

  open(element: string, attributes: Attributes, parent: string | undefined): void {
    if (element === "key") {
      if (parent !== "track")
        this.diagnostics.fail("a <key> that is not directly inside a <track>. Mend the tags before it.");
      this.#addKey(attributes);
    } else if (element === "track") {
      if (parent === "track") this.diagnostics.fail("a <track> inside another. Add </track> before it.");
      this.#addTrack(attributes);
    } else if (element === "sync" || element === "rootelement" || element === "tracks") {
      this.sawRoot = true;
      this.#readTimeline(attributes);
    } else if (element === "bookmark" || element === "loopmark") {
      const row = rowOf(attributes.row);
      if (row !== undefined) this.#document[`${element}s`].push(row);
    } else if (element === "group") {
      if (attributes.name !== undefined) this.#document.foldedGroups.push(attributes.name);
    } else if (parent === "track") {
      this.diagnostics.warn(`ignoring the unknown element <${element.slice(0, 40)}>.`);
    }
  }

  finish(): RocketDocument {
    for (const [name, keys] of this.#keys) this.#document.tracks.get(name).replace(keys.values());
    return this.#document;
  }

  #readTimeline(attributes: Attributes): void {
    const document = this.#document;
    const rows = Math.max(document.rows ?? 0, rowOf(attributes.rows) ?? 0, (rowOf(attributes.endrow) ?? -1) + 1);
    if (rows > 0) document.rows = rows;
    document.startRow ??= rowOf(attributes.startrow);
    document.rpb ??= positive(attributes.rowsperbeat ?? attributes.highlightrowstep);
    document.bpm ??= positive(attributes.beatspermin);
    document.music ??= attributes.musicfilename;
  }

  #addTrack({ name = "", color, folded, mutekeycount, mutevalue }: Attributes): void {
    const fault = nameFault(name);
    if (fault) this.diagnostics.fail(`a track cannot be read: ${fault}. Rename it.`);
    const known = this.#keys.get(name);
    if (known) this.diagnostics.warn(`the track "${name}" appears twice; its keys are merged.`);
    this.#track = { name, keys: known ?? new Map() };
    this.#keys.set(name, this.#track.keys);
    const muteValue = positive(mutekeycount) === undefined ? undefined : (parseValue(mutevalue ?? "") ?? 0);
    if (color !== undefined || folded === "1" || muteValue !== undefined) {
      this.#document.looks.set(name, { color, folded: folded === "1", muteValue });
    }
  }

  #addKey(attributes: Attributes): void {
    const { name, keys } = this.#track;
    const row = rowOf(attributes.row) ?? this.#refuse("row", attributes.row, `a whole number up to ${MAX_ROW}`);
    const value = parseValue(attributes.value ?? "") ?? this.#refuse("value", attributes.value, "a number");
    const type = rowOf(attributes.interpolation ?? "0") ?? -1;
    if (!isKeyType(type)) {
      this.#refuse(
        "interpolation",
        attributes.interpolation,
        "a key type: 0 (step), 1 (linear), 2 (smooth) or 3 (ramp)",
      );
    }
    if (!this.#sawComma && attributes.value?.includes(",")) {
      this.#sawComma = true;
      this.diagnostics.warn(`reading commas as decimal points: "${attributes.value.slice(0, 40)}" is ${value}.`);
    }
    if (keys.has(row)) this.diagnostics.warn(`duplicate row ${row} in the track "${name}"; the last key wins.`);
    // `exact` is stale once someone has edited the value beside it.
    const exact = attributes.exact === undefined ? undefined : parseValue(attributes.exact);
    const isExact = exact !== undefined && plainValue(Math.fround(exact)) === attributes.value;
    keys.set(row, { row, value: isExact ? exact : value, type });
  }

  #refuse(attribute: string, text: string | undefined, expected: string): never {
    const found = text === undefined ? `no ${attribute}` : `the ${attribute} ${JSON.stringify(text.slice(0, 40))}`;
    return this.diagnostics.fail(`a key of the track "${this.#track.name}" has ${found}. Give it ${expected}.`);
  }
}
