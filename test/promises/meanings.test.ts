import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { meaningOf, mutation } from './meanings';
// Recorded from commit 6de1df5 by `meaningOf`: its examples and cases, and those of their mutations that it accepted.
import { mutations, texts } from './meanings.json';

function expectMeaning(text, [names, ...numbers]) {
  const [found, ...values] = meaningOf(compile, text) ?? [];
  expect(found, text).toBe(names);
  numbers.forEach((number, at) =>
    expect(Math.abs(values[at] - number), text).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(number))),
  );
}

test('every file of the first release keeps its meaning', () => {
  for (const [text, ...meaning] of texts) expectMeaning(text, meaning);
});

test('so does every mutation that it accepted', () => {
  expect(mutations).toHaveLength(824);
  for (const [seed, ...meaning] of mutations) expectMeaning(mutation(texts[seed % texts.length][0], seed), meaning);
});
