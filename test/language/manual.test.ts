import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { FUNCTIONS, SETTINGS } from '../../src/language/vocabulary';

const manual = readFileSync(new URL('../../docs/language.md', import.meta.url), 'utf8');

test.each([...manual.matchAll(/```osc\n([^`]*)```/g)].map(([, text]) => text))(
  'example %# has no remarks, and an energy unless it is damped or forced',
  (text) => {
    const { diagnostics, system } = compile(text);
    const force = system?.secondOrder?.acceleration;
    const isConservative = /energy:|lagrangian:/.test(text) || (force && !force.usesTime && !force.usesVelocity);
    expect([diagnostics, system?.watched.invariants]).toEqual([[], isConservative ? ['energy'] : []]);
  },
);

test('every function and setting is named', () => {
  const names = [...FUNCTIONS, ...SETTINGS].map(({ name }) => name);
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});
