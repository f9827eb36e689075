import { expect, it } from 'vitest';
import { distance, run } from './helpers';

const ring = (size, force, position, velocity) => `N = ${size} | dx = 2 pi/N | x[i] = i dx for i in 1..N
  u[i]'' - (u[i-1] - 2 u[i] + u[i+1])/dx^2 + u[i] = ${force} for i in 1..N
  u[i](0) = ${position} for i in 1..N | u[i]'(0) = ${velocity} for i in 1..N | periodic: u | time: 2`;

it.each([
  ['a smooth wave', ring(1024, '-0.01 u[i]^3', '1 + 0.01 cos(x[i])', '0.01 sin(x[i])'), true],
  ['a prime number of points', ring(1021, "-sin(u[i]) - 0.1 u[i]'", '0.5 cos(x[i])', '0'), true],
  ['a wave that steepens', ring(2048, '-20 u[i]^3', 'sin(x[i])', '0'), true],
  ['a wave whose harmonics a coarse grid takes for itself', ring(1024, '-u[i]^3', '0', '6 cos(6 x[i])'), false],
  ['a force on one point', ring(1024, '-u[i]^3 + if(i == 3, 1, 0)', '0.01', '0'), false],
  ['a force between neighbours', ring(1024, '(u[i+1] - u[i])^2', '0.01 cos(x[i])', '0'), false],
  ['a tiny rough seed', ring(1024, '-u[i]^3', '1 + 1e-11 (-1)^i', '0'), false],
])('auto leaves out only modes that carry nothing: %s', (_, text, isCoarse) => {
  const { choice, end, invariants } = run(text, { plotWidth: 50 });
  expect(choice.includes('modes that carry the wave')).toBe(isCoarse);
  // Runge-Kutta on all points, with steps that resolve the fastest mode.
  const reference = run(`${text} | method: rk4 | steps: 8000`, { endOnly: true }).end.state;
  expect(distance(end.state, reference.subarray(0, reference.length / 2))).toBeLessThan(1e-9);
  for (const { start, drift } of invariants) expect(drift).toBeLessThan(1e-9 * Math.max(1, Math.abs(start)));
});
