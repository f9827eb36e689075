import { expect, test } from 'vitest';
import { check } from '../../src/language/check/check';
import { parse } from '../../src/language/syntax/parse';
import { complete, format, hover, rename, Source } from '../../src/service/service';
import { at } from '../service/helpers';
import { completed, expectDiagnostic, highestOf } from './helpers';

function problemOf(text: string) {
  const parsed = parse(completed(text));
  const { problem, diagnostics } = check(parsed.tree);
  expect([...parsed.diagnostics, ...diagnostics].filter(({ severity }) => severity === 'error')).toEqual([]);
  return problem!;
}

const targetsOf = (text: string) =>
  problemOf(text).resets.map(({ assignments }) => assignments.map(({ index }) => index));

test.each([
  ["y'' = -1\nwhen: y = 0 falling then y' = -0.8 y'", [[1]]],
  ["w' = 1\ny'' = -1\nwhen: y = 0 then w = 0, y = 1,\n  y' = w\nwhen: w = 1 then\n  w = 2", [[1, 0, 2], [1]]],
  ["r'' = 0\nr(0) = [1, 2]\nwhen: r[2] = 0 then r[2]' = 1\nwhen: t = 1 then r' = 0, r = -r", [[3], [2, 3, 0, 1]]],
  [
    "u[i]'' = 1 for i in 1..12\nu[0] = 0\nwhen: u[i] = u[i-1] then u[i]' = sum(u) for i in 1..12 if i > 10",
    [[22], [23]],
  ],
  ["then' = when\nwhen = 2\nwhen: then = 1 then then = when then", [[0]]],
])('%j sets these components', (text, targets) => {
  expect(targetsOf(text)).toEqual(targets);
  for (const { assignments } of problemOf(text).resets)
    for (const { value } of assignments) expect(value.loops).toEqual([]);
});

test.each([
  ["a = 1\nx' = 1\nwhen: x = 1 then «a» = 2", 'bad-reset'],
  ["x' = 1\nwhen: x = 1 then «2 x» = 2", 'bad-reset'],
  ["x' = 1\nwhen: x = 1 then «x'» = 2", 'bad-reset'],
  ["x' = 1\nx(0) = [1, 2]\nwhen: t = 1 then x = 2, «x[1]» = 3", 'bad-reset'],
  ["u[i]' = 1 for i in 1..2\nu[0] = 0\nwhen: t = 1 then «u[0]» = 2", 'bad-reset'],
  ["x' = 1\nwhen: x = 1 then x = «[1, 2]»", 'shape-mismatch'],
  ["x' = 1\nwhen: x = «1»", 'syntax'],
  ["x' = «dirac(x)»", 'bad-impulse'],
  ["x' = «dirac(1)»", 'bad-impulse'],
  ["x' = «dirac(t - 1)»^2", 'bad-impulse'],
  ["F = «dirac(t - 1)»\nx' = sin(F)", 'bad-impulse'],
  ["x' + «dirac(t - 1)» x' = 1", 'bad-impulse'],
  ["F = dirac(t - 1)\nx' = F\nplot: «F»", 'bad-impulse'],
  ["x' = 1\nwhen: x = 1 then x = «dirac(t)»", 'bad-impulse'],
])('%j is refused', (marked, code) => {
  expectDiagnostic(marked, code);
});

test('an inequality is offered as a crossing', () => {
  expectDiagnostic("v' = 1\nwhen: «v >= 30» then v = 0", 'syntax', 'error', ['when: v = 30 rising then v = 0']);
});

test('each impulse is found, and adds nothing between its instants', () => {
  const text = "x'' = 2 + x dirac(t - 1) + sum(dirac(t - 2 k) for k in 1..3) + sum(dirac(t - 3 k) for k in 1..30)";
  const ranges = [...problemOf(text).impulses.values()].map(({ start, end }) => text.slice(start, end));
  expect(ranges.toSorted()).toEqual(['dirac(t - 1)', 'dirac(t - 3 k)', text, text, text]);
  expect(highestOf(text, 1)).toEqual([2]);
});

test('the step is 1 from 0 on, and the names of a file come first', () => {
  expect([0.5, 1, 2].flatMap((t) => highestOf("x' = heaviside(t - 1)", t))).toEqual([0, 1, 1]);
  expect(highestOf("dirac(s) = 2 s\nheaviside = 3\nx' = dirac(heaviside)")).toEqual([6]);
  expect(highestOf("di = 2\nrac = 3\nx' = dirac(4)")).toEqual([24]);
});

test('the editor knows the words', () => {
  const file = "y'' = -1\ntime: 1\nwhen: y = 0 falling then y' = -y', y = 0\n";
  expect(format(new Source(file.replace("y' = -y', y = 0", "y'=-y',y=0")))).toBe(file);
  expect(complete(...at("y' = 1\nwhen: y = 0 |"))!.items.map(({ label }) => label)).toEqual(
    expect.arrayContaining(['then', 'rising', 'dirac']),
  );
  expect(hover(...at(file.replace('then', 'th|en')))!.sections[0]).toContain('after the event');
  expect(rename(new Source(file), 0, 'z')).toMatchObject({ edits: { length: 5 } });
});
