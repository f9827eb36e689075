import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { METHODS_PAGE, methodsPage } from '../../scripts/methods-page';
import { catalogue, describeMethod, methodNames } from '../../src/methods/catalogue';
import { planOf } from '../solve/helpers';

it('has no name twice', () => {
  expect(methodNames).toEqual(catalogue.flatMap(({ id, aliases = [] }) => [id, ...aliases]));
});

it('begins with a dozen recommended methods', () => {
  expect(catalogue.findIndex(({ recommended }) => !recommended)).toBe(12);
  expect(catalogue.filter(({ recommended }) => recommended)).toHaveLength(12);
});

it.each(catalogue.map((record) => describeMethod(record)))('reads back the signature $signature', ({ signature }) => {
  const text = `q'' + q = 0 | q(1) = 1 | q'(1) = 0 | time: 1 .. 1.5 | method: ${signature}`;
  expect(planOf(text).method.name).toBe(signature);
});

it('is what the manual shows; if not, run the command in its first line', async () => {
  expect(readFileSync(METHODS_PAGE, 'utf8')).toBe(await methodsPage());
});
