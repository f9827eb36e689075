import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { prepare } from '../../src/solve/prepare';
import { solve } from '../../src/solve/solve';
import { distance, planOf } from './helpers';

const folder = new URL('../../examples/', import.meta.url);

// The examples that are plain initial-value problems, and small enough for a far more accurate run.
const examples = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.osc'))
  .map((name) => ({ name, text: readFileSync(new URL(name, folder), 'utf8') }))
  // Equal steps do not locate a switch.
  .filter(({ text }) => !text.includes('sign('))
  .filter(({ text }) => !/^(sweep|shoot|period|control|stop|follow|lyapunov):|load\(/m.test(text))
  .map(({ name, text }) => ({ name, text, system: prepare(text).system }))
  .filter(({ system }) => !system.twoPoint && system.size <= 128);

it.each(examples)('the error of $name is estimated within a factor 10', ({ text }) => {
  const plan = planOf(text);
  const { end, error, steps, stepRange, step } = solve(plan);
  const positions = (run) => run.end.state.subarray(0, plan.system.size);
  const { start, end: last } = plan.system.settings.time.value;
  // Gauss's method on equal steps shares neither the tableau nor the steps of the run or of its check. Two of its
  // runs show how far it can be trusted itself.
  const count = Math.ceil(Math.max(2 * steps, Math.min(3e4, Math.abs(last - start) / (stepRange?.min ?? step))));
  const [truth, other] = [count, 1.3 * count].map((n) =>
    positions(solve(planOf(text, { method: 'gauss(s=10)', steps: String(Math.ceil(n)) }), { endOnly: true })),
  );
  const actual = distance(end.state, truth);
  const rounding = Math.max(1e-12, 10 * distance(truth, other));
  const resolved = plan.steps ? 0 : plan.tolerance * Math.max(1, ...truth.map(Math.abs));
  expect(error.end).toBeLessThan(Math.max(resolved, 10 * actual, 10 * rounding));
  expect(actual).toBeLessThan(10 * Math.max(error.end, rounding));
});
