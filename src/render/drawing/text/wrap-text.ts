/** Breaks text into lines of at most `columns` characters: at spaces, else after a slash, else anywhere. */
export function wrapText(text: string, columns: number, maximumLines = Number.POSITIVE_INFINITY): string[] {
  const width = Math.max(Math.floor(columns), 1);
  const lines: string[] = [];
  for (const paragraph of text.split(/\r?\n/)) {
    let rest = paragraph.trimEnd();
    while (rest.length > width && lines.length <= maximumLines) {
      const space = rest.lastIndexOf(" ", width);
      const end = space > 0 ? space : rest.lastIndexOf("/", width - 1) + 1 || width;
      lines.push(rest.slice(0, end));
      rest = rest.slice(end).trimStart();
    }
    lines.push(rest);
  }
  if (lines.length <= maximumLines) return lines;
  const kept = lines.slice(0, Math.max(maximumLines, 1));
  return [...kept.slice(0, -1), `${kept.at(-1)?.slice(0, width - 1)}…`];
}
