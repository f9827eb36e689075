import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { expectClose, highestOf, systemOf, watchedAt } from './helpers';
import { TEXTBOOK } from './textbook';

test.each(Object.keys(TEXTBOOK))('%s', (name) => {
  const [text, rates] = TEXTBOOK[name];
  expect(compile(text).diagnostics.filter(({ severity }) => severity !== 'hint')).toEqual([]);
  const { start } = systemOf(text).settings.time.value;
  expectClose(highestOf(text, start).slice(0, rates.length), rates, 1e-11);
  expect(watchedAt(systemOf(text), start).every(Number.isFinite)).toBe(true);
});
