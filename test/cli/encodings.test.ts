import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { commandLine } from './oscilla';

const { oscilla, fileWith } = commandLine();

/** Its solution is q = cos(2 t). */
const problem = (comment, definition = 'w = 2', term = 'w^2 q') =>
  `${definition}  # ${comment}\nq'' + ${term} = 0\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 1\n`;

function expectCosine(bytes, ...flags) {
  const { status, json } = oscilla('run', fileWith(bytes), '--json', ...flags);
  expect(status, JSON.stringify(json.diagnostics)).toBe(0);
  expect(json.end.q).toBeCloseTo(Math.cos(2), 8);
  return json.diagnostics;
}

test.each([
  ['utf-8', true, '\r\n'],
  ['utf-8', false, '\r'],
  ['utf-16le', true, '\r\n'],
  ['utf-16le', false, '\n'],
  ['utf-16be', true, '\n'],
  ['utf-16be', false, '\n'],
  ['utf-32le', true, '\n'],
])('%s, mark %s, line end %j', (encoding, addBOM, lineEnd) => {
  const text = problem('частота', 'ω\t=\u00a02', 'ω² q').replaceAll('\n', lineEnd);
  expect(expectCosine(iconv.encode(text, encoding, { addBOM }))).toEqual([]);
});

test.each([
  ['windows-1252', 'fréquence'],
  ['windows-1251', 'частота'],
  ['gb18030', '频率'],
  ['shift_jis', '表示'],
])('a comment in %s changes nothing', (encoding, comment) => {
  expect(expectCosine(iconv.encode(problem(comment), encoding))).toEqual([]);
});

test('a code page is taken if it alone makes sense of the mathematics', () => {
  const diagnostics = expectCosine(iconv.encode(problem('', 'w\u00a0= 2', 'w² × q'), 'windows-1252'));
  expect(diagnostics).toMatchObject([{ severity: 'info', code: 'legacy-encoding' }]);
});

test('readings that only spell a name differently run, with a note', () => {
  const diagnostics = expectCosine(iconv.encode(problem('', 'µ = 2', 'µ^2 q'), 'windows-1252'));
  expect(diagnostics).toMatchObject([
    { severity: 'info', code: 'legacy-encoding', message: expect.stringContaining('"µ"') },
  ]);
});

test('an ambiguous code page is named at its place, and --encoding settles it', () => {
  // This byte is π in Greek, and elsewhere the name that the file defines.
  const bytes = iconv.encode(`\n${problem('', 'π = 2', 'pi^2 q')}`, 'windows-1253');
  const { status, json } = oscilla('run', fileWith(bytes), '--json');
  expect(status).toBe(1);
  expect(json.diagnostics).toMatchObject([{ code: 'ambiguous-encoding', line: 2, column: 1 }]);
  expect(json.diagnostics[0].message).toMatch(/"π" in windows-1253.*--encoding/);
  expectCosine(bytes, '--encoding', 'windows-1253');
  expect(oscilla('check', fileWith(bytes), '--encoding', 'utf-8').stdout).toContain('not valid utf-8');
});
