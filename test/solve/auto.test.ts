import { describe, expect, it } from 'vitest';
import { distance, kepler, readTestFile, run } from './helpers';

const { sin, cos, exp, sqrt, PI } = Math;

const ARENSTORF = `mu = 0.012277471 | nu = 1 - mu
  D1 = ((x + mu)^2 + y^2)^(3/2) | D2 = ((x - nu)^2 + y^2)^(3/2)
  x'' = x + 2 y' - nu (x + mu)/D1 - mu (x - nu)/D2
  y'' = y - 2 x' - nu y/D1 - mu y/D2
  x(0) = 0.994 | x'(0) = 0 | y(0) = 0 | y'(0) = -2.00158510637908252240537862224
  time: 17.0652165601579625588917206249`;

const AT_REST = "q(0) = 0 | q'(0) = 0";

// Each has a closed form or a published end state.
const PROBLEMS = [
  ['the Arenstorf orbit, which closes', ARENSTORF, [0.994, 0]],
  ['Kepler, e = 0.6', kepler(0.6, 600).text, kepler(0.6, 600).at(600)],
  ['Kepler, e = 0.99', kepler(0.99, 60).text, kepler(0.99, 60).at(60)],
  [
    'Kepler as a first-order system',
    "q' = p | p' = -q/norm(q)^3 | q(0) = [0.4, 0] | p(0) = [0, 2] | time: 200",
    kepler(0.6, 200).at(200),
  ],
  ['damping', "q'' + 0.2 q' + 1.01 q = 0 | q(0) = 0 | q'(0) = 1 | time: 30", [exp(-3) * sin(30)]],
  ['resonance', `q'' + q = cos(t) | ${AT_REST} | time: 200`, [100 * sin(200)]],
  ['fast forcing', `q'' + q = 9999 sin(100 t) | ${AT_REST} | time: 20`, [100 * sin(20) - sin(2000)]],
  [
    'a slow force on a fast mode',
    `q'' + 1e8 q = 1e8 sin(t) | q(0) = 0 | q'(0) = 1e8/(1e8 - 1) | time: 50`,
    [(1e8 / (1e8 - 1)) * sin(50)],
  ],
  ['growth', "q'' = q | q(0) = 1 | q'(0) = 1 | time: 30", [exp(30)]],
  [
    'mixed orders',
    "x'' + x = y | y' = -y | x(0) = 1/2 | x'(0) = 1/2 | y(0) = 1 | time: 9",
    [sin(9) + exp(-9) / 2, exp(-9)],
  ],
  ['backwards', "q'' = 2 q^3 | q(0) = 1 | q'(0) = 1 | time: 0 .. -9", [0.1]],
  ['a late start', "t^2 q'' = 2 q | q(1000) = 1 | q'(1000) = 0.002 | time: 1000 .. 3000", [9]],
  ['a jump in the forcing', `q'' + q = if(t > 1, 1, 0) | ${AT_REST} | time: 10`, [1 - cos(9)]],
  ['a short pulse', `q'' + q = if(5 < t < 5.0001, 1e4, 0) | ${AT_REST} | time: 100`, [1e4 * (cos(94.9999) - cos(95))]],
  ['a kink in the forcing', `q'' + q = abs(t - 1) | q(0) = 1 | q'(0) = -1 | time: 7`, [6 - 2 * sin(6)]],
  ['a square wave', `q'' + q = sign(sin(t)) | ${AT_REST} | time: 100 pi`, [-200]],
  ['a jump in the state', "q'' = -sign(q) | q(0) = 2 | q'(0) = 0 | time: 81", [1.5]],
  // Half periods pi and pi/2, and the amplitude on the stiff side is 1/2.
  ['a kink in the state', "q'' + q + 3 min(q, 0) = 0 | q(0) = 0 | q'(0) = 1 | time: 15 pi + 1", [sin(1)]],
  ['a root at the start', `q'' = sqrt(t) | ${AT_REST} | time: 4`, [(4 / 15) * 32]],
  ['a stiff decay', "y' = -1e7 (y - cos(t)) - sin(t) | y(0) = 2 | time: 50", [cos(50)]],
  ['overdamping', "q'' + 100001 q' + 100000 q = 0 | q(0) = 2 | q'(0) = -100001 | time: 5", [exp(-5)]],
  [
    'the heat equation',
    "N = 200 | u[i]' = (N + 1)^2 (u[i-1] - 2 u[i] + u[i+1]) for i in 1..N | u[0] = 0 | u[N+1] = 0 | u[i](0) = sin(pi i/(N + 1)) + sin(90 pi i/(N + 1)) for i in 1..N | time: 0.5",
    [exp(-0.5 * 4 * 201 ** 2 * sin(PI / 402) ** 2) * sin(PI / 201)],
  ],
  ['near an equilibrium', "q'' + 0.5 q' = 1 - exp(q - 3) | q(0) = 2 | q'(0) = 0 | time: 5000", [3]],
  ...Object.entries(JSON.parse(readTestFile('cases/race/ends.json'))).map(([name, end]) => [
    name,
    readTestFile(`cases/race/${name}.osc`),
    end,
  ]),
];

describe.each(PROBLEMS)('auto on %s', (_, text, end) => {
  const scale = Math.max(1, ...end.map(Math.abs));

  it.each([1e-4, 1e-7, 1e-9])('works to the tolerance %s, and knows its error', (tolerance) => {
    const { finished, diagnostics, error, end: last } = run(`${text} | tolerance: ${tolerance}`);
    expect({ finished, diagnostics }).toEqual({ finished: true, diagnostics: [] });
    const actual = distance(last.state, end);
    expect(actual).toBeLessThan(10 * tolerance * scale);
    // Rounding in long runs, and the last digits of the given end states, reach this far.
    const rounding = 2e-10 * scale;
    expect(error.end).toBeGreaterThan(actual > rounding ? actual / 10 : -1);
    // Within the tolerance, the check's own error may be the larger part of what it reports.
    const resolved = tolerance * scale;
    if (end.length > 1 || !text.includes('[')) expect(error.end).toBeLessThan(Math.max(resolved, 10 * actual));
  });

  it('comes close without a second look', () => {
    expect(distance(run(text, { endOnly: true }).end.state, end)).toBeLessThan(1e-7 * scale);
  });
});

it("turns to Radau's method on van der Pol's equation, and meets the published end state", () => {
  // Hairer and Wanner's problem VDPOL, with the reference solution of the Bari test set.
  const { method, choice, steps, end } = run("q'' = 1000 (1 - q^2) q' - q | q(0) = 2 | q'(0) = 0 | time: 2000");
  expect(method).toMatch(/^radau/);
  expect(choice).toContain('stiff');
  expect(steps).toBeLessThan(5000);
  expect(distance(end.state, [1.706167732170469, -8.928097010248125e-4])).toBeLessThan(1e-8);
});

it('keeps digits for a problem in tiny units', () => {
  // A pendulum released from 3 radians returns after 4 K(sin^2 1.5), with K from the arithmetic-geometric mean.
  let [a, b] = [1, cos(1.5)];
  for (let round = 0; round < 9; round++) [a, b] = [(a + b) / 2, sqrt(a * b)];
  const { end } = run(`x'' = -1e-9 sin(1e9 x) | x(0) = 3e-9 | x'(0) = 0 | time: ${(30 * 2 * PI) / a}`);
  expect(Math.abs(end.state[0] / 3e-9 - 1)).toBeLessThan(1e-6);
});

it('does not take a steep start for stiffness', () => {
  const { method, end } = run("t^2 y'' + t y' + t^2 y = 0 | y(1e-8) = 1 | y'(1e-8) = 0 | time: 1e-8 .. 50");
  expect(method).not.toMatch(/^radau/);
  // J_0(50).
  expect(end.state[0]).toBeCloseTo(0.05581232767, 9);
});

it('solves at a late time as well as its rounding allows', () => {
  const { end, error } = run(
    "q'' + q = cos(t) | q(1e9) = 1e9 sin(1e9)/2 | q'(1e9) = (sin(1e9) + 1e9 cos(1e9))/2 | time: 1e9 .. 1e9 + 100 | tolerance: 1e-12",
  );
  expect(Math.abs(end.state[0] - ((1e9 + 100) * sin(1e9 + 100)) / 2)).toBeLessThan(1e-3);
  expect(error.end).toBeLessThan(1e-3);
});

it('does not follow the frequency of a fast mode that is barely disturbed', () => {
  const cost = (omega) =>
    run(
      `omega = ${omega} | x'' + x = -x^3 - x y^2 | y'' + omega^2 y = -x^2 y | x(0) = 1 | x'(0) = 0 | y(0) = 1/omega | y'(0) = 0 | time: 10 | tolerance: 1e-6`,
      { endOnly: true },
    ).evaluations;
  expect(cost(1e6)).toBeLessThan(cost(1e2));
});

it('marks the time beyond which chaos leaves nothing to trust', () => {
  const lorenz =
    "x' = 10 (y - x) | y' = x (28 - z) - y | z' = x y - (8/3) z | x(0) = 1 | y(0) = 1 | z(0) = 1 | time: 100";
  const { finished, error, diagnostics } = run(lorenz);
  expect(finished).toBe(true);
  // With the Lyapunov exponent 0.906, errors of 1e-9 to 1e-16 need 20 to 40 to show, after a calm start of 12.
  expect(error.trustedUntil).toBeGreaterThan(20);
  expect(error.trustedUntil).toBeLessThan(60);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'tolerance-missed' }]);
});

it('finds that time in the first moments of a very long run too', () => {
  const lorenz =
    "x' = 10 (y - x) | y' = x (28 - z) - y | z' = x y - (8/3) z | x(0) = 1 | y(0) = 1 | z(0) = 1 | time: 20000";
  const { trustedUntil } = run(`${lorenz} | method: rk4 | step: 0.01`).error;
  // An error of about 1e-5 needs 10 to show, after the calm start.
  expect(trustedUntil).toBeGreaterThan(10);
  expect(trustedUntil).toBeLessThan(30);
});

it('gives the same result with and without a plot', () => {
  const { text } = kepler(0.9, 30);
  const plain = run(text);
  expect(run(text, { plotWidth: 333 }).end).toEqual(plain.end);
});

it('reports the true error when the solution is known', () => {
  const { error } = run(
    "q'' + q = 0 | q(0) = 1 | q'(0) = 1 | time: 0.1 | method: verlet | steps: 1 | exact: q = cos(t) + sin(t)",
  );
  expect(error.kind).toBe('exact');
  expect(error.end).toBeCloseTo(1.095 - sqrt(2) * sin(0.1 + PI / 4), 15);
});

it.each([
  [
    'resonates with M',
    "q'' + (20 pi)^2 q = 1000 | q(0) = 0 | q'(0) = 0 | time: 4.025 | method: isv2 | steps: 20",
    (1000 / (20 * PI) ** 2) * (1 - cos(80.5 * PI)),
  ],
  [
    'damps the solution away',
    "q'' + 1e4 q = 0 | q(0) = 1 | q'(0) = 0 | time: 100 | method: radau(s=1) | step: 0.1",
    cos(1e4),
  ],
])('sees the error of a step that %s', (_, text, exact) => {
  const { error, end } = run(text);
  expect(error.end / Math.abs(end.state[0] - exact)).toBeCloseTo(1, 3);
});

it.each(['verlet', 'isv2', 'rk4', 'gauss(s=2)', 'tfc'])('finds one constant step for a tolerance: %s', (method) => {
  const { text, at } = kepler(0.3, 20);
  const { end, stepRange, step, steps } = run(`${text} | method: ${method} | tolerance: 1e-6`);
  expect(stepRange).toBeUndefined();
  expect(step * steps).toBeCloseTo(20, 12);
  expect(distance(end.state, at(20))).toBeLessThan(1.3e-6);
  // Not wastefully short: three times the step misses.
  expect(
    distance(run(`${text} | method: ${method} | steps: ${Math.round(steps / 3)}`).end.state, at(20)),
  ).toBeGreaterThan(1e-6);
});
