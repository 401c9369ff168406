export interface ScalarPlace {
  /** Inside [brackets] or {braces}, where commas and brackets have a meaning. */
  readonly flow?: boolean;
  /** In a file that cannot hold every character. */
  readonly ascii?: boolean;
}

export const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u;

/** Any text as a YAML value on one line, with no more quoting than it needs. */
export function yamlScalar(text: string, { flow, ascii }: ScalarPlace = {}): string {
  const mustEscape = ascii ? /[^ -~]/ : UNPRINTABLE;
  if (mustEscape.test(text)) {
    return JSON.stringify(text).replace(new RegExp(mustEscape, `g${mustEscape.flags}`), (letter) => {
      return `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    });
  }
  const plain = /^([\w./]|-\d)/.test(text) && !/: | #|[:\s]$/.test(text) && !(flow && /[,[\]{}]/.test(text));
  return plain ? text : `'${text.replaceAll("'", "''")}'`;
}
