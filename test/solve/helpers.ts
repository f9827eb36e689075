import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { prepare } from '../../src/solve/prepare';
import { solve } from '../../src/solve/solve';
import { samples } from '../../src/views/samples';

export const readTestFile = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

/** A file from lines, which may also be separated by " | ". */
export const source = (text) => text.replaceAll(' | ', '\n');

export function planOf(text, overrides?) {
  const { plan, diagnostics } = prepare(source(text), overrides);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return plan;
}

export const run = (text, options?) => solve(planOf(text), options);

/** Solves a plan, and hands over the states at this many equally spaced times. */
export function solveSampling(plan, count, receive, options?) {
  const result = solve(plan, options);
  samples(plan, result, count, receive);
  return result;
}

/** The max-norm distance of the first components of a state from these values. */
export const distance = (state, expected) =>
  Math.max(...Array.from(expected, (value: number, index) => Math.abs(state[index] - value)));

/** Kepler's problem with period 2 pi, from the near end of its ellipse, and its closed form. */
export const kepler = (e, end) => ({
  text: `q'' = -q/norm(q)^3 | q(0) = [1 - ${e}, 0] | q'(0) = [0, sqrt((1 + ${e})/(1 - ${e}))] | time: 0 .. ${end}`,
  at(t) {
    let [low, high] = [t - 1, t + 1];
    for (let round = 0; round < 60; round++) {
      const middle = (low + high) / 2;
      if (middle - e * Math.sin(middle) < t) low = middle;
      else high = middle;
    }
    return [Math.cos(low) - e, Math.sqrt(1 - e * e) * Math.sin(low)];
  },
});
