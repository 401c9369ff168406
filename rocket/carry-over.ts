import { decodeText } from "./decode-text.ts";
import { rowOf } from "./document-builder.ts";
import { outlineDocument, type XmlElement } from "./parse-document.ts";
import { writtenAttributes, XmlEditor } from "./xml-editor.ts";

const TIMELINE = ["rows", "startrow", "endrow", "rowsperbeat", "highlightrowstep", "beatspermin", "musicfilename"];

/** The elements and attributes that `formatDocument` writes for itself. */
const KNOWN = new Map<string, readonly string[]>([
  ["sync", TIMELINE],
  ["rootelement", TIMELINE],
  ["tracks", TIMELINE],
  ["track", ["name", "color", "folded", "mutekeycount", "mutevalue"]],
  ["key", ["row", "value", "interpolation", "exact"]],
  ["bookmarks", []],
  ["bookmark", ["row"]],
  ["loopmark", ["row"]],
  ["group", ["name"]],
]);

/** Adds to a freshly formatted document what the one that it was converted from holds and we do not know. */
export async function carryOver(formatted: string, template: Uint8Array | undefined): Promise<string> {
  if (!template) return formatted;
  const text = decodeText(template);
  const places = new Map<string, XmlElement>();
  walk((await outlineDocument(formatted)).top, "sync", (element, place) => places.set(place, element));
  const editor = new XmlEditor(formatted);
  walk((await outlineDocument(text)).top, "sync", (element, place) => {
    const [twin, known] = [places.get(place), KNOWN.get(element.name)];
    if (!twin) return;
    if (!known) return editor.append(twin, [text.slice(element.start, element.end)]);
    const others = Object.entries(writtenAttributes(text, element)).filter(
      ([name]) => !known.includes(name.toLowerCase()),
    );
    if (others.length > 0) editor.set(twin, Object.fromEntries(others));
  });
  return editor.toString();
}

/** Gives each known element a place that is the same in every editor's layout, and an unknown one its parent's. */
function walk(parent: XmlElement, parentPlace: string, visit: (element: XmlElement, place: string) => unknown): void {
  for (const element of parent.children) {
    const { name, attributes } = element;
    if (!KNOWN.has(name)) {
      visit(element, parentPlace);
      continue;
    }
    const identity = name === "track" || name === "group" ? attributes.name : rowOf(attributes.row);
    const own = name === "sync" || name === "rootelement" ? "sync" : `${name} ${identity}`;
    const place = name === "key" ? `${own} of ${parentPlace}` : own;
    visit(element, place);
    walk(element, place, visit);
  }
}
