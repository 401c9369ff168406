// Imported lazily in place of the whole package, so that a bundle leaves out its DOM.
export { Parser } from "htmlparser2";
