import type { Parser as XmlParser } from "htmlparser2";
import { decodeText } from "./decode-text.ts";
import { DocumentBuilder } from "./document-builder.ts";
import { FILE_LIMIT, MAX_FILE_BYTES } from "./limits.ts";
import type { RocketDocument } from "./rocket-document.ts";
import { RocketFileError, type Warn } from "./rocket-file-error.ts";

/** An element and its place in the text. Its name and those of its attributes are in lower case. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly start: number;
  /** Just after the start tag. In an element such as `<key/>`, this is also the end. */
  readonly contentStart: number;
  contentEnd: number;
  end: number;
  readonly children: XmlElement[];
}

const MAX_DEPTH = 32;
const MAX_WARNINGS = 10;

/**
 * Reads a .rocket document from any editor, in any encoding. Whatever might hide a key, such as a file cut short or a
 * merge conflict, is a RocketFileError that starts with `file` and the line. No entity is ever defined or fetched.
 */
export async function parseDocument(
  source: Uint8Array | string,
  file = "document",
  warn?: Warn,
): Promise<RocketDocument> {
  return (await loadDocumentParser())(source, file, warn);
}

export type DocumentParser = (source: Uint8Array | string, file: string, warn?: Warn) => RocketDocument;

/** `parseDocument` in a synchronous form, for callers that cannot wait later. */
export async function loadDocumentParser(): Promise<DocumentParser> {
  const { Parser } = await import("./xml-parser.ts");
  return (source, file, warn) => parse(Parser, source, file, warn);
}

/** A document's meaning, and a nameless element that holds its top-level ones. */
export async function outlineDocument(text: string): Promise<{ document: RocketDocument; top: XmlElement }> {
  const { Parser } = await import("./xml-parser.ts");
  const top = {
    name: "",
    attributes: {},
    start: 0,
    contentStart: 0,
    contentEnd: text.length,
    end: text.length,
    children: [],
  };
  return { document: parse(Parser, text, "document", undefined, top), top };
}

function parse(
  Parser: typeof XmlParser,
  source: Uint8Array | string,
  file: string,
  warn?: Warn,
  top?: XmlElement,
): RocketDocument {
  if (source.length > MAX_FILE_BYTES) throw new RocketFileError(`${file}: it is past ${FILE_LIMIT}.`);
  const text = typeof source === "string" ? source : decodeText(source, file);
  const fail = (cause: string, index = parser.startIndex): never => {
    throw new RocketFileError(`${file}:${lineAt(text, index)}: ${cause}`);
  };
  let warnings = 0;
  const builder = new DocumentBuilder({
    fail,
    warn: (cause) => {
      if (++warnings <= MAX_WARNINGS) warn?.(`${file}:${lineAt(text, parser.startIndex)}: ${cause}`);
    },
  });
  const open: XmlElement[] = [];
  let ended = false;
  const parser: XmlParser = new Parser(
    {
      onopentag(name, attributes) {
        if (open.length >= MAX_DEPTH) fail(`elements nest past the limit of ${MAX_DEPTH} levels.`);
        if (Object.keys(attributes).some((attribute) => attribute.includes("<"))) {
          fail(`the <${name.slice(0, 40)}> tag runs into the next one. Close it with ">" or "/>".`);
        }
        builder.open(name, attributes, open.at(-1)?.name);
        const end = parser.endIndex + 1;
        const start = text.indexOf("<", parser.startIndex);
        const element = { name, attributes, start, contentStart: end, contentEnd: end, end, children: [] };
        if (top) (open.at(-1) ?? top).children.push(element);
        open.push(element);
      },
      onclosetag(_name, implied) {
        const element = open.pop();
        if (element === undefined || (implied && text[element.contentStart - 2] === "/")) return;
        if (!implied) {
          element.contentEnd = text.lastIndexOf("</", parser.endIndex);
          element.end = text.indexOf(">", element.contentEnd) + 1 || text.length;
          return;
        }
        const tag = `<${element.name.slice(0, 40)}> of line ${lineAt(text, element.start)}`;
        if (ended) fail(`the file ends inside the ${tag}. It was cut short; restore it from a backup.`, text.length);
        fail(`the ${tag} is not closed. Add its end tag.`);
      },
      ontext(content) {
        const stray = content.search(/\S/);
        if (stray < 0 || !/^tracks?$/.test(open.at(-1)?.name ?? "")) return;
        fail(
          `stray text ${JSON.stringify(content.trim().slice(0, 40))}. Mend or remove it.`,
          parser.startIndex + stray,
        );
      },
      onprocessinginstruction(_name, data) {
        if (data.includes("!ENTITY")) fail("it defines XML entities, which no Rocket editor does. Remove its DOCTYPE.");
      },
    },
    { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true },
  );
  const conflict = text.search(/^(<{7}|>{7})( |$)/m);
  if (conflict >= 0) fail("Git conflict markers (<<<<<<<, =======, >>>>>>>). Resolve the merge first.", conflict);
  parser.write(text);
  ended = true;
  parser.end();
  if (!builder.sawRoot) fail("not a Rocket document: it has no <sync>, <rootElement> or <tracks> element.", 0);
  if (warnings > MAX_WARNINGS) warn?.(`${file}: and ${warnings - MAX_WARNINGS} more warnings.`);
  return builder.finish();
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = 0; at < index; at++) if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) line++;
  return line;
}
