import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { solve } from '../../src/solve/solve';
import { distance, planOf, readTestFile } from '../solve/helpers';

const rows = readdirSync(new URL('../reference', import.meta.url)).flatMap((name) =>
  JSON.parse(readTestFile(`reference/${name}`)),
);

it.each(rows)('$method on probe $probe', ({ method, probe, step, end }) => {
  const plan = planOf(readTestFile(`cases/probes/${probe.toLowerCase()}.osc`), { method, step: String(step) });
  expect(distance(solve(plan, { endOnly: true }).end.state, end)).toBeLessThan(1e-12);
});
