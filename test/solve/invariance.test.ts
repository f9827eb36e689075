import { describe, expect, it } from 'vitest';
import { solve } from '../../src/cli/library';
import { PROBLEMS, randomFrom, written } from './problems';

const SEEDS = Number(process.env.SEEDS ?? 4);
const TOLERANCE = 1e-9;

const WAYS = {
  'in other units': { units: true },
  'at a late time': { shift: true },
  'beside an unrelated unknown, in any order': { stranger: true, shuffle: true },
  'in first-order form': { split: true },
  'in all those ways': { units: true, shift: true, stranger: true, shuffle: true, split: true },
  'in all but the last': { units: true, shift: true, stranger: true, shuffle: true },
};

describe.each(Object.entries(PROBLEMS))('%s', (_, make) => {
  it.each(Object.entries(WAYS))('is solved to the tolerance, and knows its error, %s', (name, way) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = randomFrom(1000 * seed + name.length);
      const { text, truth } = written(make(random), random, way);
      const { finished, diagnostics, end, error } = solve(text);
      expect({ finished, diagnostics }, text).toEqual({ finished: true, diagnostics: [] });
      for (const [unknown, { value, size }] of Object.entries(truth)) {
        const actual = Math.abs(end[unknown] - value);
        expect(actual / size, `${unknown} in\n${text}`).toBeLessThan(10 * TOLERANCE);
        // The closed forms, and the factors in the text, are rounded too.
        expect(actual - 2e-13 * size, `${unknown} in\n${text}`).toBeLessThanOrEqual(10 * error.unknowns[unknown]);
      }
    }
  });
});
