import { expect, it } from 'vitest';
import { applyEdits } from '../../src/language/edits';
import { complete } from '../../src/service/completion';
import { hover } from '../../src/service/hover';
import { rename } from '../../src/service/rename';
import { signatureHelp } from '../../src/service/signature';
import { at } from './helpers';

const FILE =
  "mine = splitting(c = [1/2], d = [1])\nq'' + q = 0\nq(0) = 1\nq'(0) = 0\ntime: 1\nmethod: mine\ncompare: mine, isv2";
const labelsAt = (text) => complete(...at(text)).items.map(({ label }) => label);

it("offers the file's own methods first, and the builders among the functions", () => {
  expect(labelsAt(FILE.replace('method: mine', 'method: |'))[0]).toBe('mine');
  expect(labelsAt(`${FILE}\niteration: |`)).not.toContain('mine');
  expect(labelsAt(`other = er|\n${FILE}`)).toContain('erkn');
});

it('explains a builder', () => {
  expect(hover(...at(FILE.replace('split', 'split|'))).sections[0]).toContain('kicks');
  expect(signatureHelp(...at(FILE.replace('d = [1]', '|'))).label).toBe('splitting(c, d)');
});

it('renames a method wherever it is named', () => {
  const { edits } = rename(...at(FILE.replace('mine', 'mi|ne')), 'leap');
  expect(applyEdits(FILE, edits)).toBe(FILE.replaceAll('mine', 'leap'));
});

it('refuses a name that would take over a method of the catalogue', () => {
  expect(rename(...at(FILE.replace('mine', 'mi|ne')), 'isv2')).toHaveProperty('refusal');
});
