import { readdirSync, readFileSync } from 'node:fs';
import { Source } from '../../src/service/service';

/** A text with | where the cursor is, as the first two arguments of a feature. */
export function at(marked: string): [Source, number] {
  return [new Source(marked.replace('|', '')), marked.indexOf('|')];
}

export function filesIn(folder: string) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.osc'));
  return names.map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
}

/** Markdown without its escapes. */
export const unescaped = (markdown: string) => markdown.replace(/\\(.)/g, '$1');
