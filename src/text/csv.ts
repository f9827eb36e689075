/** A spreadsheet would run a text such as `-x` as a formula, so that gets parentheses. */
function field(cell: string | number | undefined): string | number {
  if (typeof cell !== 'string') return cell ?? '';
  const text = /^[-+=@]/.test(cell) ? `(${cell})` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: readonly (string | number | undefined)[]): string {
  return cells.map(field).join(',');
}
