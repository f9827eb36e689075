import { describe, expect, it } from 'vitest';
import { solve } from '../../src/solve/solve';
import { distance, planOf, run } from '../solve/helpers';
import { diagnosticsOf } from './helpers';

const ISV2 = 'erkn(c = [1/2], abar = [[0]], bbar = [phi(1, V/4)/2], b = [phi(0, V/4)])';

const SYSTEMS = {
  'singular and symmetric': 'M = [[9, -9], [-9, 9]]',
  indefinite: 'M = [[9, 1], [1, -1]]',
  defective: 'M = [[9, 2], [0, 9]]',
  nilpotent: 'M = [[0, 2], [0, 0]]',
  'with complex eigenvalues': 'M = [[30, 1], [-1, 30]]',
  'large and unsymmetric': 'M = tridiag(30, -3, 9, 0)',
};

/** Each is a method of the catalogue, written another way. */
const TWINS = [
  ['isv2', ISV2],
  ['isv2', 'erkn([1/2], [[0]], [sin(sqrt(V)/2)/sqrt(V)], [cos(V^(1/2)/2)])'],
  ['deuflhard', 'splitting(c = [0, 1], d = [1/2, 1/2])'],
  ['aavf-explicit', 'erkn([0, 1], [[0], [(1 - phi(0, V))/V]], [phi(2, V), 0], ones(2) phi(1, V)/2)'],
  ['isv1', 'arkn([1/2], [[0]], [phi(1, V) - phi(0, V)/2], [phi(0, V) + V*phi(1, V)/2])'],
  ['verlet', 'rkn([0, 1], [0 0; 1/2 0], [1/2, 0], [1/2, 1/2])'],
  ['rk4', 'rk([0, 1/2, 1/2, 1], [[0], [1/2], [0, 1/2], [0, 0, 1]], [1, 2, 2, 1]/6)'],
  ['gauss(1)', 'rk([1/2], [[1/2]], [1])'],
  // V in a classical method, if only to cancel.
  ['gauss(1)', 'rk([1/2], [[1/2]], [phi(0, V) + V*phi(2, V)])'],
  ['explicit-numerov', 'hybrid([-1, 0, 1], [[0], [0], [0, 1]], [1/12, 5/6, 1/12])'],
  ['gautschi-two-step', 'hybrid([-1, 0], [[0], [0]], [0, 2 phi(2, V)])'],
];

describe.each(Object.entries(SYSTEMS))('with an M that is %s', (_, M) => {
  const text = `${M} | q'' + M q = sin(t) - q^3 | q(0) = 0.5 | q'(0) = 1 | time: 0 .. 2 | steps: 8`;
  it.each(TWINS)('%s takes the steps of %s', (id, definition) => {
    const [theirs, mine] = [id, 'mine'].map((method) => planOf(`${text} | mine = ${definition}`, { method }));
    expect(mine.method).toMatchObject({ name: 'mine', order: theirs.method.order, properties: [] });
    const [expected, actual] = [theirs, mine].map((plan) => solve(plan, { endOnly: true }).end.state);
    expect(distance(actual, expected)).toBeLessThan(1e-11);
  });
});

const DUFFING = `k = 0.03 | q'' + 100 q = k^2 (2 q^3 - q) | q(0) = 0 | q'(0) = 10 | time: 0 .. 10 | exact: q = sn(10 t, (k/10)^2)`;

it.each([
  ['erkn', ISV2],
  ['implicit arkn', 'arkn([1/2], [[1/8]], [phi(2, V)], [phi(1, V)])'],
  ['implicit hybrid', 'hybrid([-1, 0, 1], [[0], [0], [1/12, 5/6, 1/12]], [1/12, 5/6, 1/12])'],
])('a tolerance is met by an %s method', (_, definition) => {
  const { error, method } = run(`${DUFFING} | My_1 = ${definition} | method: my_1 | tolerance: 1e-7`);
  expect([method, error.end < 1e-7]).toEqual(['My_1', true]);
});

it('it hides a method of the catalogue, and follows a parameter', () => {
  const text = `${DUFFING} | w = 1/2 | rk4 = rk([0, w], [[0], [w]], [0, 1]) | method: rk4 | steps: 100`;
  expect(planOf(text).method.order).toBe(2);
  expect(planOf(text, { set: new Map([['w', '1']]) }).method.order).toBe(1);
});

it.each([
  ['mine = rk([0], [[0]], [2]) | method: mine', 'error', 'inconsistent-method'],
  ['mine = rk([0], [[0]], [2]) | method: mine | steps: 9', 'warning', 'inconsistent-method'],
  [`mine = ${ISV2} | method: mine(2)`, 'error', 'method-parameter'],
  [`mine = ${ISV2} | compare: mien`, 'error', 'unknown-method'],
  [`mine = ${ISV2} | method: mine | y'' = -y' | y(0) = 1 | y'(0) = 0`, 'error', 'method-does-not-fit'],
  [
    `mine = rkn([1/2], [[0]], [1/2], [1], [[0]]) | method: mine | y'' = -y' | y(0) = 1 | y'(0) = 0`,
    'warning',
    'lower-order',
  ],
])('%s gets the %s %s', (lines, severity, code) => {
  expect(diagnosticsOf(`q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 1 | ${lines}`)).toMatchObject([{ severity, code }]);
});
