/** Text with one kind of line end and of space. What is copied from a web page has no-break and zero-width ones. */
export function plainText(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/\p{Zs}/gu, " ")
    .replace(/[\uFEFF\u200B]/g, "");
}
