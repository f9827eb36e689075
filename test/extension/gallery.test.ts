import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GALLERY } from '../../src/extension/gallery-contents';
import { prepare } from '../../src/solve/prepare';

const textsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith('.csv'))
    .map((name) => readFileSync(`${folder}/${name}`, 'utf8'));

test('the gallery lists every example exactly once', () => {
  const listed = GALLERY.flatMap(({ examples }) => Object.keys(examples).map((name) => `${name}.osc`));
  expect(listed.sort()).toEqual(
    readdirSync('examples')
      .filter((name) => name.endsWith('.osc'))
      .sort(),
  );
});

test('every example begins with a title of its own, which is its label', () => {
  const titles = textsIn('examples').map((text) => text.split('\n')[0]);
  for (const title of titles) expect(title).toMatch(/^title: \S/);
  expect(new Set(titles).size).toBe(titles.length);
});

test('the problems in the walkthrough have no fault', () => {
  const blocks = textsIn('media/walkthrough').flatMap((page) => [...page.matchAll(/```oscilla\n([^`]*)```/g)]);
  expect(blocks.length).toBeGreaterThan(0);
  for (const [, text] of blocks) expect(prepare(text).diagnostics).toEqual([]);
});
