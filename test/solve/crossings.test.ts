import { describe, expect, it } from 'vitest';
import { distance, kepler, planOf, readTestFile, run, solveSampling } from './helpers';

const { PI, sin, cos } = Math;
const SINE = "q'' + q = 0 | q(0) = 0 | q'(0) = 1";
const timesOf = (text) => run(text).crossings.map(({ t }) => t);

function expectTimes(text, expected, within = 1e-9) {
  const times = timesOf(text);
  expect(times.length).toBe(expected.length);
  if (times.length > 0) expect(distance(times, expected)).toBeLessThan(within);
}

describe('section:', () => {
  it.each(['q^9 = 0', 'q^3 = 0 | method: rk4 | steps: 400', 'q^3 = 0 | method: verlet | steps: 1000'])(
    'finds every multiple root of %s',
    (section) =>
      expectTimes(
        `q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 20 | section: ${section}`,
        [0.5, 1.5, 2.5, 3.5, 4.5, 5.5].map((k) => k * PI),
        1e-3,
      ),
  );

  it.each([
    ['exp(-1e6 (q - 0.3)^2) = 0.5', Math.sqrt(Math.LN2 / 1e6)],
    ['abs(q - 0.3) = 1e-6', 1e-6],
  ])('finds both sides of the narrow feature %s', (section, half) => {
    const [a, b] = [0.3 - half, 0.3 + half].map(Math.asin);
    expectTimes(
      `${SINE} | time: 19 | section: ${section}`,
      [0, 1, 2].flatMap((k) => [a, b, PI - b, PI - a].map((t) => t + 2 * k * PI)),
    );
  });

  it('finds both sides of a narrow pulse in time', () => {
    const half = Math.sqrt(Math.LN2 / 1e6);
    expectTimes(`${SINE} | time: 20 | section: exp(-1e6 (t - 3.3)^2) = 0.5`, [3.3 - half, 3.3 + half]);
  });

  it.each([1e-2, 1e-3, 1e-4])('finds three crossings %d apart', (gap) => {
    for (const at of [0.7, 3, 4.1234, 8.88]) {
      const roots = [at, at + gap, at + 2 * gap];
      expectTimes(
        `x' = 1 | x(0) = 0 | time: 10 | section: ${roots.map((root) => `(x - ${root})`).join('')} = 0`,
        roots,
      );
    }
  });

  it.each([
    [1, 1e-6],
    [1000, 1e-3],
  ])('finds a narrow dip of a curved condition, %d away and %d wide', (far, half) =>
    expectTimes(`x'' = 0 | x(0) = ${-far} | x'(0) = 1 | time: ${5 * far} | section: x^2 = ${half}^2`, [
      far - half,
      far + half,
    ]),
  );

  it.each([
    '',
    'method: verlet | steps: 1',
    'method: isv2 | steps: 1',
    'method: rk4 | steps: 3',
    'method: etshm6 | steps: 3',
    'method: gauss | steps: 1',
  ])('finds both crossings in one step: %s', (settings) =>
    expectTimes(`${readTestFile('cases/two-crossings-in-a-step.osc')}${settings}`, [0.9, 1.1]),
  );

  it('finds a dip of a millionth', () => {
    expectTimes("q'' = 2 | q(0) = 0.49 - 1e-12 | q'(0) = -1.4 | time: 2 | section: q = 0", [0.7 - 1e-6, 0.7 + 1e-6]);
  });

  it('counts one on the end of a step once', () => expectTimes(readTestFile('cases/crossing-on-the-grid.osc'), [1]));

  it('counts one at the end of the run, and none at its start', () => {
    expectTimes("q'' = -2 | q(0) = 0 | q'(0) = 1 | time: 1 | method: verlet | step: 0.25 | section: q = 0", [1]);
  });

  it.each([
    ['10 | section: q = 0', [PI, 2 * PI, 3 * PI]],
    ['10 | section: q = 0 rising', [2 * PI]],
    ['-10 | section: q = 0 falling', [-PI, -3 * PI]],
    ["7 | section: q' = q", [PI / 4, (5 * PI) / 4]],
    ["7 | section: q'' = 1/2 rising", [(7 * PI) / 6]],
    ['7 | section: q = 2', []],
    ['7 | section: mod(t, 3) = 0', [3, 6]],
    ['7 | section: mod(t, 3) = 1', [1, 4, 7]],
    ["4 | section: q/q' = 0", [PI]],
  ])('on a sine up to %s', (settings, expected) => expectTimes(`${SINE} | time: ${settings}`, expected));

  it('finds all of a thousand crossings in three steps', () => {
    const expected = Array.from({ length: 1000 }, (_, n) => (n + 1) * PI);
    expectTimes(`${SINE} | time: 1000.5 pi | method: isv2 | steps: 3 | section: q = 0`, expected);
  });

  it.each([0.3, 0.6, 0.9])('finds close pairs at the far end of an orbit with e = %f, in each direction', (e) => {
    for (const depth of [1e-1, 1e-3, 1e-6]) {
      const anomaly = Math.acos(depth - 1);
      const first = anomaly - e * sin(anomaly);
      const falling = Array.from({ length: 10 }, (_, n) => 2 * PI * n + first);
      const rising = falling.map((t) => t + 2 * (PI - first));
      const text = `${kepler(e, '20 pi').text} | section: q[1] = ${depth - 1 - e}`;
      expectTimes(`${text} falling`, falling, 1e-5);
      expectTimes(`${text} rising`, rising, 1e-5);
      expectTimes(
        text,
        falling.flatMap((t, n) => [t, rising[n]]),
        1e-5,
      );
    }
  });

  it('gives the state there', () => {
    const { crossings } = run(`${kepler(0.9, 20).text} | section: q[2] = 0 falling`);
    expect(crossings.length).toBe(3);
    for (const { state } of crossings) expect(distance(state, [-1.9, 0, 0, -Math.sqrt(0.1 / 1.9)])).toBeLessThan(1e-8);
  });
});

describe('stop:', () => {
  it.each([
    ['', 1e-9],
    ['method: tfc | step: 0.3', 1e-13],
    ['method: rk4 | tolerance: 1e-8', 1e-7],
    ['method: tshm8 | step: 0.1', 1e-9],
  ])('ends at the first crossing after the start: %s', (settings, within) => {
    const samples = [];
    const plan = planOf(`${SINE} | time: 600 | stop: q = 0 | ${settings}`);
    const { end, stopped, finished, plot, error } = solveSampling(plan, 11, (sample) => samples.push(sample), {
      plotWidth: 100,
    });
    expect({ stopped, finished }).toEqual({ stopped: true, finished: true });
    expect(distance([end.t, ...end.state], [PI, 0, -1])).toBeLessThan(within);
    expect(error.end).toBeLessThan(within);
    expect(plot.solution[0].t.at(-1)).toBeCloseTo(PI, 1);
    expect(Math.min(...plot.solution[0].min)).toBeGreaterThan(-within);
    expect(samples.length).toBe(11);
    samples.forEach(({ state }, n) =>
      expect(distance(state, [sin((n * PI) / 10), cos((n * PI) / 10)])).toBeLessThan(1e-7),
    );
  });

  it('keeps the step that the file gives', () => {
    expect(run(`${SINE} | time: 6 | stop: q = 0 | method: verlet | step: 0.5`)).toMatchObject({ step: 0.5, steps: 7 });
  });

  it('stops before a singularity, with the end state alone too', () => {
    const { end } = run("q'' = 2 q^3 | q(0) = 1 | q'(0) = 1 | time: 2 | stop: q = 10", { endOnly: true });
    expect(end.t).toBeCloseTo(0.9, 9);
  });

  it('runs to the end if there is no crossing', () => {
    const { stopped, end } = run(`${SINE} | time: 3 | stop: q = 0`);
    expect([stopped, end.t]).toEqual([undefined, 3]);
  });
});
