import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../src/compile/compile';
import { check } from '../../src/language/check/check';
import { applyEdits } from '../../src/language/edits';
import * as service from '../../src/service/service';
import { columns, generated, mutated, SAMPLES, soup } from './texts';

const { format, Source } = service;
const SEED = 5;

/** The tree without its places. Whether parentheses touch what they follow is the one thing that it does not hold. */
function syntaxOf({ statements }) {
  return JSON.stringify(statements, (key, value) => {
    if (key === 'start' || key === 'end' || key === 'from' || key === 'gap') return undefined;
    return value?.kind === 'application' ? { ...value, tight: value.callee.end === value.parentheses.start } : value;
  });
}

/** What the compiler makes of a text: its findings, the constants, the initial state, and the right-hand side near that. */
function behaviourOf(text: string) {
  const { diagnostics, system } = compile(text);
  const state = system?.initial.map((value, at) => value + 0.01 * Math.sin(at + 1));
  const rates = state?.slice();
  system?.firstOrder.evaluate(0.3, state, state, rates);
  const constants = system && check(new Source(text).parsed.tree).symbols.map(({ value }) => value);
  return { codes: diagnostics.map(({ code }) => code), numbers: [constants, system?.initial, rates] };
}

function expectFaithfulFormatting(text: string) {
  const source = new Source(text);
  const tidy = new Source(format(source));
  const commentsOf = (of) => of.parsed.tree.comments.map((range) => of.slice(range).trimEnd());
  const visible = (of: string) => of.replace(/[\s\u200b\u2060]/g, '');
  expect(visible(tidy.text)).toBe(visible(text));
  expect(commentsOf(tidy)).toEqual(commentsOf(source));
  expect(syntaxOf(tidy)).toBe(syntaxOf(source));
  expect(behaviourOf(tidy.text)).toEqual(behaviourOf(text));
  expect(format(tidy)).toBe(tidy.text);
}

function expectAnswers(source, offset: number) {
  const ranges = [
    service.complete(source, offset)?.range,
    service.hover(source, offset)?.range,
    ...(service.findOccurrences(source, offset)?.all ?? []),
  ];
  service.signatureHelp(source, offset);
  service.prepareRename(source, offset);
  service.rename(source, offset, 'renamed');
  const isOutside = (range) =>
    range && !(0 <= range.start && range.start <= range.end && range.end <= source.text.length);
  expect(ranges.filter(isOutside)).toEqual([]);
}

describe('formatting keeps the meaning and the comments, and is idempotent', () => {
  it('on the samples', () => SAMPLES.forEach(expectFaithfulFormatting));

  it.each([
    ['their mutations', mutated, 200],
    ['generated files', generated, 500],
    ['lines with columns', columns, 1000],
    ['any text', soup, 500],
  ])('on %s', (_name, texts, numRuns) => {
    fc.assert(fc.property(texts, expectFaithfulFormatting), { seed: SEED, numRuns });
  });
});

it('a rename keeps what a file does', () => {
  const names = fc.constantFrom('renamed', 'z', 'e', 'd', 'q', 'i', 'pi', 'sin', 'ab', 'by');
  let accepted = 0;
  const property = fc.property(
    fc.oneof(fc.constantFrom(...SAMPLES), generated),
    fc.nat(),
    names,
    (text, pick, name) => {
      const source = new Source(text);
      const { symbols } = source.names();
      const result = service.rename(source, symbols[pick % symbols.length]?.range.start ?? 0, name);
      if ('refusal' in result) return;
      accepted++;
      const [before, after] = [text, applyEdits(text, result.edits)].map(behaviourOf);
      expect(after.numbers).toEqual(before.numbers);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 200 });
  expect(accepted).toBeGreaterThan(50);
});

describe('every feature answers, with ranges inside the text', () => {
  it.each([
    ['mutated samples', mutated, 12],
    ['generated files', generated, 12],
    ['any text', soup, 200],
  ])('at every offset of %s', (_name, texts, numRuns) => {
    const property = fc.property(texts, (text) => {
      const source = new Source(text);
      for (let offset = 0; offset <= text.length; offset++) expectAnswers(source, offset);
      service.firstEquation(source);
      for (const { name, range, nameRange } of service.outline(source)) {
        expect(name.trim() !== '' && range.start <= nameRange.start && nameRange.end <= range.end).toBe(true);
      }
    });
    fc.assert(property, { seed: SEED, numRuns });
  });
});
