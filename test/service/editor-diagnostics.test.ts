import { expect, test } from 'vitest';
import { languageJobs } from '../../src/worker/language-jobs';

const found = (text) =>
  languageJobs
    .check({ text })
    .map(({ severity, code, range }) => `${severity} ${code} ${text.slice(range.start, range.end)}`.trim());

test.each(['', '# A spring\n', 'omega = 2\n', 'k = 2\nU = k x^2\nx(0) = 1\ntime: 5\n'])(
  'before its equation, %j has one hint and nothing underlined',
  (text) => expect(found(text)).toEqual(['info missing-equation']),
);

test('a missing time is a hint that leaves the equation alone', () => {
  expect(found("x' = -x\nx(0) = 1\n")).toEqual(['info missing-time']);
});

test('independent mistakes show at once', () => {
  expect(found("a = b\nx'' + sin(x = 0\ntime: 10\nmethod: verlit\nstep: -1")).toEqual([
    'error undefined-name b',
    'error unclosed-bracket (',
    'error unknown-method verlit',
    'error bad-setting -1',
  ]);
  expect(found("x' = -x\nx(0) = 1\ntime: 1\nplot: z\nmethod: gauss(q=2)").map((line) => line.split(' ')[1])).toEqual([
    'undefined-name',
    'method-parameter',
  ]);
});

test('no message sends the reader to the terminal', () => {
  const [{ message }] = languageJobs.check({ text: "x' = -x\nx(0) = 1\ntime: 1\nmethod: nothing" });
  expect(message).toBe('There is no method nothing.');
});
