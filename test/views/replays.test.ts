import { describe, expect, it } from 'vitest';
import { Slices } from '../../src/solve/output/slices';
import { solve } from '../../src/solve/solve';
import { frames } from '../../src/views/frames';
import { paths } from '../../src/views/paths';
import { seriesCount, seriesName } from '../../src/views/series';
import { spectrum } from '../../src/views/spectrum';
import { sweepRunner } from '../../src/views/sweep';
import { timeWindow } from '../../src/views/window';
import { distance, kepler, planOf, source } from '../solve/helpers';

const { PI, sin, cos, sqrt, hypot } = Math;
const SINE = "q'' + 4 q = 0 | q(0) = 0 | q'(0) = 2";

function solved(text) {
  const plan = planOf(text);
  return [plan, solve(plan, { skipError: true })];
}

it('numbers the state first, and then what plot: names', () => {
  const { system } = planOf(
    "q'' + q = 0 | q(0) = [1, 0] | q'(0) = [0, 1] | time: 1 | plot: q[2], norm(q) against t | plot: q' against q",
  );
  expect(Array.from({ length: seriesCount(system) }, (_, series) => seriesName(system, series))).toEqual([
    'q[1]',
    'q[2]',
    "q[1]'",
    "q[2]'",
    'norm(q)',
  ]);
  expect(system.plots).toEqual([{ series: [1, 4] }, { series: [2], against: 0 }, { series: [3], against: 1 }]);
});

describe('a time window', () => {
  it.each([
    ['time: 5e5 | method: isv2 | steps: 1e7', 400000, 400010],
    ['time: 1000', 700, 702],
    ['time: -1000 | method: tfc | steps: 10', -701, -705],
  ])('shows single oscillations of a run with %s', (settings, start, end) => {
    const [plan, run] = solved(`${SINE} | ${settings} | plot: q q'`);
    const exact = [(t) => sin(2 * t), (t) => 2 * cos(2 * t), (t) => sin(4 * t)];
    for (const series of [[0], [0, 1, 2]]) {
      const { solution, invariants } = timeWindow(plan, run, series, 2000, { window: { start, end } });
      solution.forEach(({ t, min, max }, index) => {
        expect(t.length).toBeGreaterThan(30);
        expect(distance([t[0], t.at(-1)], [start, end])).toBeLessThan(0.2);
        expect(
          distance(
            min.map((low, at) => (low + max[at]) / 2),
            t.map(exact[index]),
          ),
        ).toBeLessThan(1e-4);
      });
      expect(
        distance(
          invariants[0].max,
          invariants[0].max.map(() => 0),
        ),
      ).toBeLessThan(1e-11);
    }
  });

  it('is the same chaotic solution as the whole run', () => {
    const [plan, run] = solved(
      "x' = 10 (y - x) | y' = x (28 - z) - y | z' = x y - (8/3) z | x(0) = 1 | y(0) = 1 | z(0) = 1 | time: 100",
    );
    const [{ min, max }] = timeWindow(plan, run, [0], 5000, { window: { start: 99, end: 100 } }).solution;
    expect((min.at(-1) + max.at(-1)) / 2).toBeCloseTo(run.end.state[0], 1);
  });
});

describe('a path', () => {
  it.each(['', 'method: verlet | steps: 1e6'])("follows Kepler's ellipse all the way round: %s", (settings) => {
    const [{ x, y }] = paths(...solved(`${kepler(0.8, 20).text} | ${settings}`), [[0, 1]]);
    expect(x.length).toBeLessThan(10000);
    x.forEach((_, at) => {
      expect(Math.abs(hypot(x[at] + 0.8, y[at] / 0.6) - 1)).toBeLessThan(1e-4);
      if (at > 0) expect(hypot(x[at] - x[at - 1], y[at] - y[at - 1])).toBeLessThan(0.05);
    });
  });

  it('shows a long run by pieces from all over it', () => {
    const [{ x, y }] = paths(
      ...solved("q'' + 1e-5 q' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 2e5 | method: rk4 | step: 0.05"),
      [[0, 1]],
    );
    const radii = x.map((value, at) => hypot(value, y[at])).filter(Number.isFinite);
    expect(x.length).toBeLessThan(70000);
    expect(x.some(Number.isNaN)).toBe(true);
    expect(distance([radii[0], radii.at(-1)], [1, Math.exp(-1)])).toBeLessThan(0.02);
  });
});

it.each([
  'time: 300',
  'time: 300 | method: isv2 | step: 2',
  'time: 300 | method: verlet | steps: 2e6',
  'time: 1e6 | method: isv2 | step: 0.02',
])('a spectrum has the frequencies and amplitudes of the modes: %s', (settings) => {
  const [plan, run] = solved(`q'' + [[13, -12], [-12, 13]] q = 0 | q(0) = [2.01, 1.99] | q'(0) = 0 | ${settings}`);
  const {
    frequencies,
    amplitudes: [amplitudes],
    modes,
  } = spectrum(plan, run, [0]);
  const peaks = [...amplitudes.keys()].filter(
    (m) => amplitudes[m] > 1e-3 && amplitudes[m] > amplitudes[m - 1] && amplitudes[m] >= amplitudes[m + 1],
  );
  expect(peaks.length).toBe(2);
  expect(
    distance(
      peaks.map((m) => frequencies[m]),
      [1, 5],
    ),
  ).toBeLessThan(0.005);
  expect(distance([amplitudes[peaks[0]] / 2, amplitudes[peaks[1]] / 0.01], [1, 1])).toBeLessThan(0.01);
  expect(distance(modes, [1, 5])).toBeLessThan(1e-12);
});

it('frames show a standing wave on two indices', () => {
  const [plan, run] =
    solved(`u[i, j]'' = u[i-1, j] + u[i+1, j] + u[i, j-1] + u[i, j+1] - 4 u[i, j] for i in 1..6, j in 1..4
    u[i, j](0) = cos(pi i/3) sin(pi j/2) for i in 1..6, j in 1..4 | u'(0) = 0 | periodic: u | time: 20`);
  const { t, places, values } = frames(plan, run, plan.system.unknowns[0], 41);
  expect(places.map(({ length }) => length)).toEqual([6, 4]);
  const exact = values.map(
    (_, at) =>
      cos(sqrt(3) * t[Math.floor(at / 24)]) *
      cos((PI * (1 + (Math.floor(at / 4) % 6))) / 3) *
      sin((PI * (1 + (at % 4))) / 2),
  );
  expect(distance(values, exact)).toBeLessThan(1e-3);
});

describe('a sweep', () => {
  it('gives the resonance curve of a damped oscillator', () => {
    const text = source(`q'' + q' + 4 q = cos(w t) | q(0) = 0 | q'(0) = 0 | time: 80 | sweep: w in 0.5 .. 3 by 0.5
      plot: max(if(t > 60, abs(q), 0)), last(t)/2 against w/2`);
    const { values, results, plots } = planOf(text).system.sweep;
    expect([values, results.length, plots]).toEqual([[0.5, 1, 1.5, 2, 2.5, 3], 3, [{ series: [0, 1], against: 2 }]]);
    const runAt = sweepRunner(text);
    for (const w of values)
      expect(distance(runAt(w).point.results, [1 / hypot(4 - w * w, w), 40, w / 2])).toBeLessThan(1e-9);
  });

  it('takes extremes over the steps when the step is given, and may vary that step', () => {
    const runAt = sweepRunner(
      source(
        "h = 0.1 | q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 5000 h | method: verlet | step: h | sweep: h in 0.1 .. 0.3 by 0.1 | plot: 1/2 - min(q^2 + q'^2)/2",
      ),
    );
    for (const h of [0.1, 0.3]) {
      const { results, invariants } = runAt(h).point;
      expect(distance([results[0], invariants[0].drift], [(h * h) / 8, (h * h) / 8])).toBeLessThan(1e-7);
    }
  });

  it.each(['N = 2', ''])('may vary a size: %s', (definition) => {
    const runAt = sweepRunner(
      source(
        `${definition} | y[i]' = i for i in 1..N | y(0) = 0 | time: 1 | sweep: N in 2 .. 4 by 1 | plot: last(sum(y))`,
      ),
    );
    expect(runAt(4).point.results[0]).toBeCloseTo(10, 12);
  });

  it('keeps the late crossings, and goes on after a value that fails', () => {
    const runAt = sweepRunner(
      source(`q'' + q = 0 | q(0) = 0 | q'(0) = 1/a | time: 20 | section: q = 0 | sweep: a in -1 .. 1 by 1`),
    );
    expect(runAt(0).point).toMatchObject({ finished: false, diagnostics: [{ code: 'not-finite' }] });
    expect(Array.from(runAt(1, { crossingSeries: [1] }).point.crossings, Math.round)).toEqual([1, -1, 1]);
  });
});

it('slices that were narrowed for a long run and widened again hold what they would have held', () => {
  const [plain, narrowed] = [0, 1].map(() => new Slices({ start: 0, end: 64 }, 16, [0]));
  for (let step = 0; step <= 640; step++) {
    const [t, value] = [step / 10, Float64Array.of(Math.sin(step))];
    if (step === 70) narrowed.narrow(1 / 8);
    if (t > narrowed.span.end) narrowed.widen();
    for (const slices of [plain, narrowed]) slices.add(t, t, value, value);
  }
  expect(narrowed.trace(0, 'q')).toEqual(plain.trace(0, 'q'));
});
