const MOST_LISTED = 8;

/** Text from the file, fit for one line of a message. */
export function shortened(text: string): string {
  const line = text.slice(0, 200).replace(/\s+/g, ' ');
  return line.length > 60 ? `${line.slice(0, 57)}...` : line;
}

/** "a, b and c" */
export function listedInFull(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : items.join('');
}

/** For a list that a file can make as long as it likes. The end of a long one is only counted. */
export function listed(items: readonly string[]): string {
  const named = MOST_LISTED - 1;
  return listedInFull(items.length > MOST_LISTED ? [...items.slice(0, named), `${items.length - named} more`] : items);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
