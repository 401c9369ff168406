const COMMENT = /\/\/(?:\\\n|[^\n])*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** Turns comments into spaces, so that everything else keeps its line and its offset. */
export function withoutComments(text: string): string {
  return text.replace(COMMENT, blanked);
}

/** As many spaces and line ends as the text has characters. */
export function blanked(text: string): string {
  return text.replace(/[^\n]/g, " ");
}
