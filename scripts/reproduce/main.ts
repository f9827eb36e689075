import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { runScript } from '../system';
import { PARTS } from './parts';
import { figuresOf, markdownOf, type Table, unexplained } from './table';

const PAGE = 'docs/papers.md';

function tally(tables: readonly Table[]): string {
  const figures = figuresOf(tables);
  return `${figures.filter(({ agrees }) => agrees).length} of ${figures.length} figures agree.`;
}

async function formatted(markdown: string): Promise<string> {
  return format(markdown, { ...(await resolveConfig(PAGE)), parser: 'markdown', proseWrap: 'always' });
}

/** A part's section of the page runs from its heading to the next of the same level or above. */
function writeSection(heading: string, section: string): void {
  const page = readFileSync(PAGE, 'utf8');
  const place = new RegExp(`^### ${heading}\n[^]*?(?=\n##+(?<!####) |$(?![^]))`, 'm');
  if (!place.test(page)) throw new Error(`${PAGE} has no heading "### ${heading}".`);
  writeFileSync(
    PAGE,
    page.replace(place, () => section),
  );
}

runScript(async () => {
  const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true });
  const known = Object.keys(PARTS);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${known.join(', ')}.`);

  console.log('Each pair is published / Oscilla. Bold pairs differ, for the reason numbered beside them.\n');
  const all: Table[] = [];
  for (const name of positionals.length > 0 ? positionals : known) {
    const { heading } = PARTS[name];
    const tables = PARTS[name].tables();
    const section = await formatted([`### ${heading}`, tally(tables), ...tables.map(markdownOf)].join('\n\n'));
    console.log(section);
    if (values.write) writeSection(heading, section);
    all.push(...tables);
  }
  console.log(`In all, ${tally(all)}`);
  if (unexplained(all).length > 0) throw new Error(`Differences with no known reason: ${unexplained(all).length}.`);
});
