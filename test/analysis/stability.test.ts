import { describe, expect, it } from 'vitest';
import { amplification, dampedAmplification, stabilityFunction } from '../../src/analysis/linear/amplification';
import { describeTerms } from '../../src/analysis/linear/facts';
import { intervalsOf, realLimitOf } from '../../src/analysis/linear/intervals';
import { regionOf } from '../../src/analysis/linear/region';
import { classify, Stability, Tested } from '../../src/analysis/linear/tested';
import { stabilityRegion } from '../../src/analysis/stability';
import { solve } from '../../src/solve/solve';
import { everyMethod, problem } from '../methods/helpers';
import { planOf, solveSampling } from '../solve/helpers';

const methodOf = (method) => planOf(`q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 1`, { method }).method;

it.each([
  ['isv1', 4, 1, -1.7415910999, 1],
  ['isv2', 4, 1, -1.2869423865, 1],
  ['deuflhard', 4, 1, -1.2869423865, 1],
  ['merkn3s3', 4, 1, -1.2275365561, 0.9962291801],
  ['erkn3s3', 4, 1, -1.2189789435, 0.9892034114],
  ['1smmerkn5s5', 4, 1, -1.2412446877, 1],
  ['smmerkn3s3', 4, 1, -1.2564999552, 1],
  ['ssmerkn3s4', 4, 1, -1.1115879987, 1],
  ['arkn3s3', 4, 1, -1.2847336758, 0.9029071627],
  ['arkn4s4', 4, 1, -1.118769756, 0.8378664701],
  ['arkn6s5', 4, 1, -1.1874346319, 1.0006933615],
  ['arkn3s4', 4, 1, -1.1338095516, 0.9446022385],
  ['arkn4s5', 4, 1, -1.2325306168, 1.0122572968],
  ['gautschi', 4, 1, -1.5403670914, 1],
  ['garcia-archilla', 4, 1, -0.9262720412, 1],
  ['hochbruck-lubich', 4, 1, -1.2302004419, 1],
  ['hairer-lubich', 4, 1, -1.0389991257, 1],
  ['grimm-hochbruck', 4, 1, -0.8750208172, 1],
  ['verlet', 4, 1, -3, 1],
  ['rk4', 4, 1, -0.9166666667, 0.3489583333],
  ['rkn4s4', 4, 1, -0.9166666667, 0.5659722222],
  ['rkn6s5', 4, 1, -0.9166666667, 0.9131944444],
  ['srkn3s4', 4, 1, 15.2718832095, 1],
  ['m2srkn5s5', 4, 1, -8.982519971, 1],
  ['tfc', 20, 10, 2 * 0.67061261947, 1],
  ['tfc', 50, -20, 2 * 1.051863094563, 1],
  ['rkn-fc(2)', 4, 1, (2 * (432 - 192 * 5 + 7 * 25)) / (432 + 24 * 5 + 25), 1],
  ['aavf1', 4, 1, -1.00791153988936, 1],
  ['mds', 30, -5, 1.47387980969436, 1],
  ['cids', 4, 1, -1.00791153988936, 1],
  ['cids0', 4, 1, -2 / 9, 1],
  ['tserkn3s', 4, 1, -1.28198527560792, 1],
  ['tserkn3s', 30, -5, 1.40367801333808, 1],
  ['fam', 4, 1, -1.22426292323329, 1],
  ['fam', 30, -5, 1.00877120986479, 1],
  ['fam(sweeps=2)', 4, 1, -1.24053963229584, 0.989046983408102],
  ['fam(sweeps=2)', 30, -5, 1.09012606928389, 1.02684496361413],
  ['explicit-numerov', 4, 1, 2 - 5 + 25 / 12, 1],
  ['atsh-numerov', 16, 1, -0.6711172377311, 1],
  ['atsh5-6-5', 1, 0.5, 0.6786691747315, 1.000378610122],
  ['atsh5-8-5', 16, 1, -1.258997071255, 1.021773327168],
  ['atsh4-6-inf', 16, 1, -1.280770398423, 1],
  ['eftshm8', 0.25, 0.75, 1.080604458844, 0.9999997442323],
  ['eftshm8', 6.25, -2.25, -0.8322227073815, 1.000701578872],
])('%s at V = %f, z = %f has the trace %f and the determinant %f', (method, V, z, trace, determinant) => {
  const ours = amplification(methodOf(method), V)(z);
  expect(ours.trace).toBeCloseTo(trace, 9);
  expect(ours.determinant).toBeCloseTo(determinant, 9);
});

it.each([
  ['arkn3s3', 0.8788395997, 0.628150977, 2.2705, 2.0317],
  ['arkn4s4', 0.8841025763, 0.6121327675, 2.9529, 3.5842],
  ['arkn6s5', 0.8816118953, 0.6059425953, 3.3854, 4.0263],
])('%s has its trace, determinant and limits under damping', (method, trace, determinant, ...limits) => {
  expect(dampedAmplification(methodOf(method), 1)(0.5)).toMatchObject({
    trace: expect.closeTo(trace, 9),
    determinant: expect.closeTo(determinant, 9),
  });
  limits.forEach((limit, at) => {
    const matrixAt = dampedAmplification(methodOf(method), (at + 1) ** 2);
    expect([-1e-4, 1e-4].map((gap) => classify(matrixAt(limit + gap)))).toEqual([Stability.stable, Stability.unstable]);
  });
});

it.each([
  ['verlet', 'periodic', 0, 2],
  ['rk4', 'stable', 0, 2.8284],
  ['rkn3s4', 'stable', 0, 2.5865],
  ['srkn3s4', 'periodic', 0, 1.5734],
  ['m2srkn5s5', 'periodic', 0, 1.836],
  ['rkn-fc(2)', 'periodic', 0, 3, 3.4641, 6],
  ['rkn-fc(k=3, r=2)', 'periodic', 0, 3.1623, 3.4641, 7.746],
  ['rkn-fc', 'periodic', 0, 3.1262296, 3.1622777, 5.8554004, 7.7459667, 9.9109378],
  ['rkn-fc(k=4, r=3)', 'periodic', 0, 3.1425, 3.1623, 6.4807, 7.746, 13.0432],
  ['gauss', 'periodic', 0, Infinity],
  ['radau(9)', 'stable', 0, Infinity],
  ['explicit-numerov', 'periodic', 0, 3.4641],
  ['etshm4-6-inf', 'periodic', 0, 2.7517],
  ['etshm5', 'stable'],
  ['etshm5-8-5', 'stable'],
  ['etshm6', 'stable', 0, 3.0022],
  ['etshm6-8-7', 'stable', 0, 2.9888, 3.3433, 4.6348],
  ['tsitouras6', 'stable', 0, 3.8469],
  ['tshm8', 'stable', 0, 3.126, 3.1594, 4.5734],
  ['eftshm8', 'stable', 0, 2.9757, 3.5856, 4.0086],
])('%s is %s on its intervals', (method, kind, ...ends) => {
  const intervals = intervalsOf(new Tested(methodOf(method)));
  expect(intervals.flatMap(({ from, to = Infinity }) => [from, to])).toEqual(
    ends.map((end) => expect.closeTo(end, 3.7)),
  );
  expect(intervals.filter((interval) => interval.kind !== kind)).toEqual([]);
});

it('a Runge-Kutta method has its stability function and its real interval', () => {
  // The Pade approximant of degree 3, and Taylor's polynomial of degree 4, at x = 2i.
  expect(stabilityFunction(methodOf('gauss'), 0)([0, 2])).toEqual(
    [-115 / 277, 252 / 277].map((x) => expect.closeTo(x, 13)),
  );
  expect(stabilityFunction(methodOf('rk4'), 0)([0, 2])).toEqual([-1 / 3, 2 / 3].map((x) => expect.closeTo(x, 13)));
  expect(stabilityFunction(methodOf('mefgauss3v'), 1.3)([0, 1.3])).toEqual(
    [Math.cos(1.3), Math.sin(1.3)].map((x) => expect.closeTo(x, 13)),
  );
  const limits = ['new43', 'nor43', 'gauss'].map((method) => realLimitOf(new Tested(methodOf(method))));
  expect(limits).toEqual([expect.closeTo(-3.208, 3), expect.closeTo(-2.785, 3), -Infinity]);
});

// For a fitted method r = 1 - rho^2.
it.each([
  ['tfc', '(2 r - r^2) H^7/806400', 'none'],
  ['rkn-fc(k=4, r=3)', 'H^7/201600', 'none'],
  ['gauss', 'H^7/100800', 'none'],
  ['isv1', '(-3 r + 2 r^2) H^3/24', 'none'],
  ['isv2', '-r^2 H^3/24', 'none'],
  ['erkn3s3', '(r + 5 r^2) H^5/1920', '(5 r^2 - r^3) H^6/2304'],
  ['merkn3s3', '0.00140466 r^2 H^5', '(-4.16667e-5 r + 4.50538e-4 r^2 + 1.80343e-4 r^3) H^6'],
  ['arkn3s3', '-r H^5/480', 'r H^4/96'],
  ['arkn6s5', '(27 r + 17 r^2) H^7/36960', '(-129 r - 25 r^2) H^6/110880'],
  ['grimm-hochbruck', '(6 r - 7 r^2) H^3/24', 'none'],
  ['verlet', '-H^3/24', 'none'],
  ['rk4', 'H^5/120', 'H^6/144'],
  ['rkn6s5', 'H^7/840', '-H^6/720'],
  ['srkn3s4', '0.0661431 H^5', 'none'],
  ['aavf', 'r H^3/12', 'none'],
  ['cids0', 'H^3/12', 'none'],
  ['tserkn3s', '(-3 r + 5 r^2) H^5/1440', 'none'],
  ['fam(sweeps=2)', '(5 r - 74 r^2) H^5/7200', 'r^2 H^4/60'],
  ['etshm5', '23 H^7/378000', '-37 H^6/216000'],
  ['etshm5-8-5', '-13 H^9/7257600', '-H^6/20160'],
  ['etshm6', '181 H^7/604800', '7 H^8/54000'],
  ['atsh4-6-inf', '-r H^7/40320', 'none'],
  ['ef-midpoint', 'r H^3/12', 'none'],
  ['ef-gauss4', '(-4 r + 7 r^2) H^5/2160', 'none'],
  ['mefgauss3v', 'r^2 H^7/100800', 'none'],
])('%s has the dispersion %s and the dissipation %s', (method, dispersion, dissipation) => {
  expect(describeTerms(new Tested(methodOf(method)))).toEqual({ dispersion, dissipation });
});

it.each([
  ['tshm8', 'dispersion', 17, 2.735e-12],
  ['tshm8', 'dissipation', 14, 1.094e-11],
  ['eftshm8', 'dispersion', 9, 36991 / 410780160000],
  ['eftshm8', 'dissipation', 10, 2580331 / 17515464300000],
  ['atsh5-6-5', 'dispersion', 7, 23 / 378000],
])('%s has a tiny %s of power %d, within the doubt that is stated', (method, which, power, unfitted) => {
  const term = new Tested(methodOf(method)).leadingTerms[which];
  expect(term.power).toBe(power);
  expect(Math.abs(term.polynomial.reduce((a, b) => a + b) - unfitted)).toBeLessThan(term.doubt + 5e-4 * unfitted);
  expect(term.doubt).toBeLessThan(0.1 * unfitted);
});

describe('the matrix is that of the steps which the method takes', () => {
  /** What the recurrence with these roots leaves of q[n + 1]. */
  const unexplained = (q, { trace, determinant, thirdRoot }, n) =>
    q[n + 1] -
    trace * q[n] +
    determinant * q[n - 1] -
    (thirdRoot ? thirdRoot * unexplained(q, { trace, determinant }, n - 1) : 0);

  const [h, V, z] = [0.5, 1.44, 0.7];
  const planFor = problem(`q'' + ${V / h ** 2} q = -${z / h ** 2} q | q(1) = 1 | q'(1) = 0.5 | frequency: 2.4
    time: 1 .. 2.5`);
  // The weights of these change with the time, and filon-linear runs on no force that depends on q.
  const steady = everyMethod.filter(({ procedure, force }) => procedure?.poleAt === undefined && force !== 'time-only');

  it.each(steady)('$name', (method) => {
    const plan = planFor(method, 3);
    const q = [];
    solveSampling(plan, 4, ({ state }) => q.push(state[0]));
    const matrix = amplification(plan.method, V, { time: 1, length: h })(z);
    expect(unexplained(q, matrix, 2)).toBeCloseTo(0, 10);
    if (matrix.thirdRoot === undefined) expect(unexplained(q, matrix, 1)).toBeCloseTo(0, 10);
  });

  const dampedFor = problem(`q'' + ${V / h ** 2} q = -${z / h ** 2} q - 0.6 q' | q(1) = 1 | q'(1) = 0.5 | frequency: 2.4
    time: 1 .. 2.5`);
  it.each(steady.filter(({ form, allowsVelocity }) => form === 'first-order' || allowsVelocity))(
    '$name, damped',
    (method) => {
      const plan = dampedFor(method, 3);
      const q = [];
      solveSampling(plan, 4, ({ state }) => q.push(state[0]), { skipError: true });
      const matrix = dampedAmplification(plan.method, V, z, { time: 1, length: h })(0.6 * h);
      expect(unexplained(q, matrix, 2)).toBeCloseTo(0, 10);
    },
  );
});

describe('a picture', () => {
  const grid = { columns: 24, rows: 24 };
  const pictureOf = (text, overrides?) => {
    const plan = planOf(text, overrides);
    return stabilityRegion(plan, solve(plan, { endOnly: true }), grid);
  };
  const cellAt = (method, plane, x, y) => {
    const window = { left: x - 1e-9, right: x + 1e-9, bottom: y - 1e-9, top: y + 1e-9 };
    const { kinds, values } = regionOf(new Tested(methodOf(method)), plane, window, { columns: 1, rows: 1 });
    return { kind: kinds[0], dispersion: values.dispersion[0], dissipation: values.dissipation[0] };
  };

  const planFor = problem(`q'' + 4 q = 0 | q(0.5) = 1 | q'(0.5) = 0 | time: 0.5 .. 1.5 | frequency: 3`);
  it.each(everyMethod)('of $name has its own plane, and no noise', (method) => {
    const plan = planFor(method, 10);
    const { plane, layers } = stabilityRegion(plan, solve(plan, { endOnly: true }), grid);
    const { form, fitted, properties } = plan.method;
    expect(plane).toBe(form === 'adapted' || fitted ? 'perturbed' : form === 'classical' ? 'interval' : 'complex');
    const kinds = new Set(layers[0].region.kinds);
    // These amplify an oscillation at any step.
    if (!/^(etshm5|obayomi|stormer-extrapolation.order=6)/.test(method.name))
      expect(kinds.has(Stability.stable) || kinds.has(Stability.periodic)).toBe(true);
    const conserves = ['symplectic', 'symmetric', 'zero-dissipative'].some((name) => properties.includes(name));
    if (conserves && plane !== 'complex') expect(kinds).not.toContain(Stability.stable);
    expect(layers[0].outlook.marks.length).toBe(plane === 'complex' ? 2 : 1);
  });

  it('tells damping from growth where both are below rounding', () => {
    expect(cellAt('rk4', 'interval', 1e-3, 0).kind).toBe(Stability.stable);
    expect(cellAt('etshm5', 'interval', 1e-3, 0).kind).toBe(Stability.unstable);
    expect([-1e-7, 1e-7].map((z) => cellAt('atsh5-6-5', 'perturbed', 1e-4, z).kind)).toEqual([
      Stability.stable,
      Stability.unstable,
    ]);
  });

  it('maps dispersion and dissipation', () => {
    expect(cellAt('verlet', 'interval', 1, 0).dispersion).toBeCloseTo(1 - Math.PI / 3, 7);
    const { dispersion, dissipation } = cellAt('rk4', 'complex', 0, 2);
    expect([dispersion, dissipation]).toEqual(
      [2 - Math.atan2(2, -1), 1 - Math.sqrt(5) / 3].map((x) => expect.closeTo(x, 6)),
    );
    expect(cellAt('isv2', 'perturbed', 30, 0).dispersion).toBeCloseTo(0, 7);
  });

  const TWO_MODES = `q'' + [[13, -12], [-12, 13]] q = -11 q - q^3 | q(0) = 0 | q'(0) = [1, 0] | time: 0 .. 40`;
  it.each([
    ['verlet', 2 / 6],
    ['rk4', Math.sqrt(8) / 6],
    ['explicit-numerov', Math.sqrt(12) / 6],
    ['gauss', undefined],
  ])('finds the largest stable step of %s, with the force linearised', (method, limit) => {
    const { largestStep, grows } = pictureOf(TWO_MODES, { method, step: '0.4' }).layers[0].outlook;
    expect([largestStep, grows]).toEqual([limit && expect.closeTo(limit, 8), limit < 0.4]);
  });

  it('marks each mode at its V and z, and finds a thin tongue of resonance', () => {
    const { marks } = pictureOf(TWO_MODES, { method: 'isv2', step: '0.1' }).layers[0].outlook;
    expect(marks).toEqual(
      [0.01, 0.25].map((V) => ({ x: expect.closeTo(V, 13), y: expect.closeTo(0.11, 13), grows: false })),
    );
    // The trace 2 cos v - z sin(v)/v is -2 where z tan(v/2) = 2 v, a little below v = pi.
    const h = pictureOf(`q'' + 100 q = -q | q(0) = 1 | q'(0) = 0 | time: 1e4 | method: isv2 | step: 0.1`).layers[0]
      .outlook.largestStep;
    expect((h * Math.tan(5 * h)) / 20).toBeCloseTo(1, 6);
  });

  it('takes the damped plane for a damped problem, and the eigenvalues of a first-order one', () => {
    const damped = pictureOf(`q'' + 3 q' + 4 q = 0 | q(0) = 1 | q'(0) = 0 | time: 1 | method: arkn4s4 | step: 0.5`);
    expect([damped.plane, damped.layers[0].outlook.marks]).toEqual(['damped', [{ x: 1, y: 1.5, grows: false }]]);
    const { largestStep } = pictureOf(`y' = -100 y | y(0) = 1 | time: 1 | method: rk4 | step: 0.01`).layers[0].outlook;
    expect(largestStep).toBeCloseTo(0.02785, 5);
  });
});
