/** A spreadsheet would run a name such as `-x` as a formula, so that gets parentheses. */
export function csvHeader(names: readonly string[]): string {
  const field = (text: string): string => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return names.map((name) => field(/^[-+=@]/.test(name) ? `(${name})` : name)).join(',');
}
