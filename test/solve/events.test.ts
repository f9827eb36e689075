import { describe, expect, it } from 'vitest';
import { solveProblem } from '../../src/analysis/solve-problem';
import { prepare } from '../../src/solve/prepare';
import { distance, planOf, run, source } from './helpers';
import { randomFrom } from './problems';

const { sin, cos, asin, exp, sqrt, PI } = Math;

const BALL = "y'' = -9.81 | y(0) = 1 | y'(0) = 0";
const STACK = "a'' = -10 | b'' = -10 | a(0) = 0 | b(0) = 2 | a'(0) = 0 | b'(0) = 0 | time: 2";

it.each([
  ['a ball at rest in backward time', `${BALL} | when: y = 0 then y' = -0.8 y' | time: 0 .. -5`, [0, 0]],
  [
    'a ball dropped on another',
    `${STACK} | when: a = 0 falling then a' = -a'/2 | when: b - a = 1 falling then a' = (a' + 3 b')/4, b' = (3 a' + b')/4`,
    [0, 1, 0, 0],
  ],
  [
    'a plastic stack',
    `${STACK} | when: a = 0 falling then a' = 0 | when: b - a = 1 falling then a' = (a' + b')/2, b' = (a' + b')/2`,
    [0, 1, 0, 0],
  ],
  // It takes 0.4 of the kinetic energy 0.5.
  [
    'a thin barrier',
    "x'' = if(1 < x < 1 + 1e-9, -4e8, 0) | x(0) = 0 | x'(0) = 1 | time: 2",
    [1 + sqrt(0.2), sqrt(0.2)],
  ],
  ['a train of impulses', "x' = dirac(mod(t, 1)) | x(0) = 0 | time: 4.5", [5]],
  ['the same by floor', "x' = dirac(t - floor(t)) | x(0.5) = 0 | time: 0.5 .. 4.5", [4]],
  ['impulses weighed by their slope', "2 x' = dirac(sin(4 t)) | x(1) = 0 | time: 1 .. 4", [4 / 8]],
  ['a tank that runs dry and fills', "h' = if(h > 0, -1, 0) + max(0, t - 3) | h(0) = 1 | time: 6", [2]],
  ["Torricelli's tank", "h' = -sqrt(max(h, 0)) | h(0) = 1 | time: 5", [0]],
  // The swing shrinks by 0.6 in each half period, and friction holds it once it is below 0.3.
  ['friction that sticks', "q'' + q = -0.3 sign(q') | q(0) = 2 | q'(0) = 0 | time: 20", [-0.2, 0]],
  ['a force that is 0/0 on the way', "y' = sin(t - 5)/(t - 5) | y(0) = 0 | time: 10", [3.099862489889348]],
  [
    'a period with a dose',
    "x' = -x | x(0) = 1 | when: mod(t, 1) = 0.5 then x = x + 1 | period: 1",
    [exp(-0.5) / (1 - exp(-1))],
  ],
])('solves %s', (_, text, end) => {
  const result = solveProblem(planOf(text)).run;
  expect(result).toMatchObject({ finished: true, diagnostics: [] });
  expect(distance(result.end.state, end)).toBeLessThan(1e-7);
});

it.each([
  ['reset-not-finite', `${BALL} | time: 2 | when: y = 0 falling then y' = 1/(y - y)`, sqrt(2 / 9.81)],
  ['endless-events', "x'' = -sign(x + x' abs(x')/2) | x(0) = 1 | x'(0) = 0 | time: 5", 2],
])('stops with %s, and keeps what it has solved', (code, text, time) => {
  const { finished, diagnostics, end, plot } = run(text, { plotWidth: 50 });
  expect({ finished, diagnostics }).toMatchObject({ finished: false, diagnostics: [{ code }] });
  expect(end.t).toBeCloseTo(time, 6);
  expect(plot.solution[0].t.length).toBeGreaterThan(5);
});

describe('equal steps', () => {
  const WALL = "x'' + 100 x = 0 | x(0) = 1 | x'(0) = 0 | when: x = 0 falling then x' = -x' | time: 10";

  it.each([
    ['rk4', 0.002, 1e-6],
    ['verlet', 0.0002, 1e-4],
    ['tfc', 0.5, 1e-10],
  ])('of %s are split at each impact', (method, step, within) => {
    const { events, end } = run(`${WALL} | method: ${method} | step: ${step}`);
    expect(events).toHaveLength(32);
    expect(Math.abs(end.state[0] - Math.abs(cos(100)))).toBeLessThan(within);
  });

  it('are split at an impulse', () => {
    const { end } = run("x'' + x = dirac(t - 0.123) | x(0) = 0 | x'(0) = 0 | time: 2 | method: rk4 | step: 0.01");
    expect(end.state[0]).toBeCloseTo(sin(2 - 0.123), 8);
  });

  it('of a two-step method are refused, with a method that would do', () => {
    const { plan, diagnostics } = prepare(source(`${WALL} | method: etshm6 | step: 0.01`));
    expect(plan).toBeUndefined();
    expect(diagnostics[0].message).toMatch(/verlet|rk4|tfc/);
  });
});

it('does not count what an impact takes as a drift of the energy', () => {
  const { invariants } = run(`${BALL} | when: y = 0 falling then y' = -y'/2 | time: 1`, { plotWidth: 50 });
  expect(invariants[0].drift).toBeLessThan(1e-12);
});

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);

describe.each(SEEDS)('in random units, with the seed %d,', (seed) => {
  const { between, power, pick } = randomFrom(seed);
  const [size, unit] = [power(-12, 12), power(-9, 9)];
  const start = pick([0, between(-50, 50)]) * unit;
  const range = (length) => `time: ${start} .. ${start + length * unit}`;

  it('a section loses no crossing and invents none', () => {
    // Levels come within 1e-6 of the peaks, from below and from above.
    const level = pick([between(-0.9, 0.9), 1 - power(-6, -1), 1 + power(-6, -1)]);
    const [length, direction] = [between(3, 200), pick(['', 'rising', 'falling'])];
    const equation = pick([
      `x'' + x/${unit}^2 = 0 | x'(${start}) = ${size / unit}`,
      `x' = ${size / unit} cos((t - ${start})/${unit})`,
      `x' = ${size / unit} cos((t - ${start})/${unit}) - 1e6 (x - ${size} sin((t - ${start})/${unit}))/${unit}`,
    ]);
    const { crossings } = run(
      `${equation} | x(${start}) = 0 | ${range(length)} | section: x = ${level * size} ${direction}`,
    );
    const phases = [
      ...(direction === 'falling' ? [] : [asin(level)]),
      ...(direction === 'rising' ? [] : [PI - asin(level)]),
    ];
    const times = Array.from({ length: 40 }, (_, turn) => phases.map((phase) => phase + 2 * PI * turn))
      .flat()
      .filter((time) => time > 0 && time < length);
    expect(crossings).toHaveLength(times.length);
    crossings.forEach(({ t }, at) => expect(Math.abs((t - start) / unit - times[at])).toBeLessThan(1e-5));
  });

  it('a pulse of any width acts in full', () => {
    const [length, width] = [between(2, 100), power(-7, 0)];
    const [from, to] = [0, width].map((offset) => start + (0.37 * length + offset) * unit);
    const force = `if(${from} < t < ${to}, ${size / width / unit ** 2}, 0)`;
    const { end } = run(`x'' + x/${unit}^2 = ${force} | x(${start}) = 0 | x'(${start}) = 0 | ${range(length)}`);
    const [a, b] = [from, to].map((time) => (start + length * unit - time) / unit);
    const exact = (2 * sin((a + b) / 2) * sin((to - from) / unit / 2)) / width;
    expect(Math.abs(end.state[0] / size - exact)).toBeLessThan(1e-7);
  });

  it('a wall of any thickness is felt', () => {
    const [place, thickness, taken] = [between(0.1, 5), power(-6, 0), between(0.1, 0.9)];
    const force = `if(${place * size} < x < ${(place + thickness) * size}, -${((taken / 2 / thickness) * size) / unit ** 2}, 0)`;
    const { end } = run(`x'' = ${force} | x(${start}) = 0 | x'(${start}) = ${size / unit} | ${range(30)}`);
    expect((end.state[1] * unit) / size).toBeCloseTo(sqrt(1 - taken), 7);
  });
});
