import type { XmlElement } from "./parse-document.ts";
import type { Moves, RocketDocument } from "./rocket-document.ts";
import type { XmlEditor } from "./xml-editor.ts";

/** What every part of rewriting a document works from. */
export interface Rewrite {
  readonly editor: XmlEditor;
  /** Holds the top-level elements. */
  readonly top: XmlElement;
  /** The first `<sync>`, `<rootElement>` or `<tracks>`. */
  readonly root: XmlElement;
  readonly old: RocketDocument;
  readonly next: RocketDocument;
  readonly moves: Moves;
}
