import { describe, expect, it } from 'vitest';
import { amplification } from '../../src/analysis/amplification';
import { classify, Stability, stabilityRegion } from '../../src/analysis/stability';
import { solve } from '../../src/solve/solve';
import { everyMethod, problem } from '../methods/helpers';
import { planOf } from '../solve/helpers';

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
  ['verlet', 2],
  ['rk4', 2.8284],
  ['rkn3s4', 2.5865],
  ['srkn3s4', 1.5734],
  ['rkn-fc', 3.1262],
  ['explicit-numerov', 3.4641],
  ['etshm4-6-inf', 2.7517],
  ['etshm6', 3.0022],
  ['tsitouras6', 3.8469],
  ['tshm8', 3.126],
  ['eftshm8', 2.9757],
])('%s is stable up to h omega = %f', (method, limit) => {
  const matrixAt = amplification(methodOf(method), 0);
  let H = 1e-4;
  while (classify(matrixAt(H * H)) !== Stability.unstable) H += 1e-4;
  expect(Math.abs(H - limit)).toBeLessThan(2e-4);
});

describe('the matrix is that of the steps which the method takes', () => {
  const [h, V, z] = [0.5, 1.44, 0.7];
  const planFor = problem(`q'' + ${V / h ** 2} q = -${z / h ** 2} q | q(1) = 1 | q'(1) = 0.5 | frequency: 2.4
    time: 1 .. 2.5`);
  // The weights of these change with the time, and filon-linear runs on no force that depends on q.
  const steady = everyMethod.filter(({ procedure, force }) => procedure?.poleAt === undefined && force !== 'time-only');

  it.each(steady)('$name', (method) => {
    const plan = planFor(method, 3);
    const q = [];
    solve(plan, { samples: { count: 4, receive: ({ state }) => q.push(state[0]) } });
    const { trace, determinant } = amplification(plan.method, V, { time: 1, length: h })(z);
    for (const n of [1, 2]) expect(q[n + 1]).toBeCloseTo(trace * q[n] - determinant * q[n - 1], 10);
  });
});

describe('the region', () => {
  const planFor = problem(`q'' + 4 q = 0 | q(0.5) = 1 | q'(0.5) = 0 | time: 0.5 .. 1.5 | frequency: 3`);

  it.each(everyMethod)('of $name has a stable part, and marks the problem', (method) => {
    const plan = planFor(method, 10);
    const { kinds, modes } = stabilityRegion(plan, solve(plan, { endOnly: true }), { columns: 40, rows: 40 });
    const amplifiesAtEveryStep = /^(etshm5|obayomi-alt)/.test(method.name);
    expect(kinds.some((kind) => kind === Stability.stable || kind === Stability.periodic)).toBe(!amplifiesAtEveryStep);
    expect(modes[0]).toBeCloseTo(method.fitted ? 0.09 : 0.04, 14);
    const conserves = ['symplectic', 'symmetric', 'zero-dissipative'].some((name) => method.properties.includes(name));
    if (conserves) expect(kinds).not.toContain(Stability.stable);
  });
});
