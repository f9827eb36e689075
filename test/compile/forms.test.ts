import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { call, dense, expectClose, highestOf, range, systemOf, watchedAt } from '../language/helpers';
import { expectConsistent, runTape } from './helpers';

const read = (name) => readFileSync(new URL(`../cases/${name}.osc`, import.meta.url), 'utf8');

describe('the split into M and f', () => {
  test.each([
    ["x'' + 4 x = x^3 - x", [[4]], [6]],
    ["x'' + 3 x' + sin(x) = 0", [[0]], [-9 - Math.sin(2)]],
    ["x'' = -25 x + x^3", [[25]], [8]],
    ["x'' + x^3 = -25 x", [[25]], [-8]],
    ["2 x'' + 8 (x - 1 + x^2) = t", [[4]], [-11.5]],
    ["x'' + (1 + t) x = 0", [[0]], [-4]],
    ["(1 + t) x'' + x = 0", [[0]], [-1]],
    ["x'' + x - x = 1", [[0]], [1]],
    ["x'' = -grad(x^2)", [[0]], [-4]],
    ["F = -3 x + 1\nx'' = F", [[3]], [1]],
    ["3 x'' = x'' - 4 x", [[2]], [0]],
  ])('%s', (equation, matrix, force) => {
    const { secondOrder } = systemOf(`${equation}\nx(0) = 2`);
    expect(dense(secondOrder!.matrix)).toEqual(matrix);
    expectClose(call(secondOrder!.perturbation, 1, [2], [3]), force);
  });

  test('terms on the right stay in f if any equation has one on its left', () => {
    expect(dense(systemOf("x'' + 2 y = 0\ny'' = -x").secondOrder!.matrix)).toEqual([
      [0, 2],
      [0, 0],
    ]);
  });

  test('a mass matrix is solved for', () => {
    const { secondOrder } = systemOf("A = [2 1; 1 1]\nK = [1 0; 0 3]\nA q'' + K q = [t, 0]");
    expectClose(dense(secondOrder!.matrix).flat(), [1, -3, -1, 6]);
    expectClose(call(secondOrder!.perturbation, 2, [0, 0]), [2, -2]);
  });

  test('a lattice has a sparse M, and no linear terms in f', () => {
    const { matrix, perturbation } = systemOf(read('race/klein-gordon').replace('1024', '60000')).secondOrder!;
    expect(matrix.values).toHaveLength(180000);
    const k = (60000 / 1.28) ** 2;
    expect([...matrix.columns.subarray(0, 3)]).toEqual([0, 1, 59999]);
    expectClose(matrix.values.subarray(0, 3), [2 * k + 1, -k, -k]);
    expect(
      call(
        perturbation,
        0,
        range(60000).map((i) => i % 3),
      ).slice(0, 3),
    ).toEqual([-0, -1, -8]);
  });

  test.each(['tridiag(N, -1, 2, -1)', 'circulant([if(i == 1, 2, if(i == 2 or i == N, -1, 0)) for i in 1..N])'])(
    '%s takes no dense memory',
    (matrix) => {
      const { secondOrder } = systemOf(`N = 50000\nM = 3 ${matrix} + eye(N)\nq'' + M q = 0\nq(0) = 1`);
      expect(secondOrder!.matrix.values.length).toBeLessThanOrEqual(150000);
      expect([...secondOrder!.matrix.values.subarray(3000, 3003)].sort()).toEqual([-3, -3, 7]);
    },
  );
});

describe('masses that vary', () => {
  test('a double pendulum, with its equations in either order', () => {
    const lines = [
      "2 a'' + b'' cos(a - b) + b'^2 sin(a - b) + 2 sin(a) = 0",
      "b'' + a'' cos(a - b) - a'^2 sin(a - b) + sin(b) = 0",
    ];
    const [a, b, u, w] = [1, 0.3, 0.5, -2];
    const [c, s] = [Math.cos(a - b), Math.sin(a - b)];
    const [p, q] = [-w * w * s - 2 * Math.sin(a), u * u * s - Math.sin(b)];
    for (const equations of [lines, lines.toReversed()]) {
      const system = systemOf(`${equations.join('\n')}\na(0) = 1\nb(0) = 0.3\na'(0) = 0.5\nb'(0) = -2`);
      const rates = call(system.firstOrder, 0, system.initial).slice(2);
      expectClose(system.unknowns[0].name === 'a' ? rates : rates.toReversed(), [
        (p - c * q) / (2 - c * c),
        (2 * q - c * p) / (2 - c * c),
      ]);
      expect(system.secondOrder!.acceleration.tape()).toBeDefined();
    }
  });

  test.each([3, 5, 12])('%i coupled masses', (n) => {
    const text = `N = ${n}\nsum((cos(q[i] - q[j]) + 2 (i == j)) q[j]'' for j in 1..N) = t - q[i]' for i in 1..N
      q[i](0) = i^2 for i in 1..N\nq'(0) = 1`;
    const a = highestOf(text, 3);
    const times = range(n).map((i) =>
      a.reduce((sum, value, j) => sum + (Math.cos((i + 1) ** 2 - (j + 1) ** 2) + (i === j ? 2 : 0)) * value, 0),
    );
    expectClose(times, range(n).fill(2));
    expectConsistent(systemOf(text));
  });

  test('finite elements with a mass stencil', () => {
    const text = "u[i-1]'' + 4 u[i]'' + u[i+1]'' = 6 i + 12 for i in 1..20\nu[0] = t^2\nu[21] = 11.5 t^2";
    expectClose(
      highestOf(text),
      range(20).map((i) => i + 3),
    );
  });
});

describe('Jacobians, total derivatives and tapes agree with the function', () => {
  test.each([
    ...['probes/a', 'probes/av', 'probes/a1', 'race/fpu50', 'race/kepler', 'defective-matrix', 'fixed-ends'].map(read),
    "x'' = besselj(2, x) + sn(x, 0.3) cn(x', 0.3) + dn(t x, 0.3) + kepler(x, 0.1 + x'^2) + phi(2, x)\nx(0) = 1.3\nx'(0) = 0.4",
    "x' = asin(x) + acos(x/2) + tan(x) + cbrt(x) + log10(x) + asinh(x) + x^x + 2^x + sech(x) + mod(3, x) + atan2(t + 1, x)\nx(0) = 0.7",
    "y' = x' z\nx'' = -y' - x\nz' = t y\ny(0) = 1\nx(0) = 2\nx'(0) = 3\nz(0) = 4",
    "u[i]'' = sin(u[i+1] - u[i]) cos(i) - u[i-1]' sum(u)/300 for i in 1..300\nperiodic: u\nu[i](0) = cos(i) for i in 1..300\nu'(0) = 1",
    "r[i]'' = sum(j (r[j] - r[i])/norm(r[j] - r[i])^3 for j in 1..12 if j != i) for i in 1..12\nr[i](0) = [i, sin(i), cos(i)] for i in 1..12",
    "q'' = 0",
  ])('%s', (text) => expectConsistent(systemOf(text)));

  test('a drag has a Jacobian at rest', () => {
    const { secondOrder } = systemOf("r'' = -norm(r') r'\nr(0) = [0, 0]");
    const zero = new Float64Array(2);
    expect(dense(secondOrder!.acceleration.jacobian(0, zero, zero).byVelocity!).flat()).toEqual([0, 0, 0, 0]);
  });
});

describe('tapes', () => {
  const operationsOf = (text) => {
    const { instructions } = systemOf(text).secondOrder!.perturbation.tape()!;
    return instructions.map(({ op }) => op).filter((op) => !['number', 'constant', 'x', 'v', 'time'].includes(op));
  };

  test("Kepler's force takes one root and one division", () => {
    expect(operationsOf(read('race/kepler')).sort().join(' ')).toBe('add div mul mul mul mul mul sqrt');
  });

  test('a cube is two multiplications, and constants are folded', () => {
    expect(operationsOf("k = 3\nq'' + q = -2 k^2 q^3/k + 0 q")).toEqual(['mul', 'mul', 'mul']);
    expect(operationsOf(read('race/fpu50')).filter((op) => op === 'mul')).toHaveLength(8);
  });

  test('each pair of bodies takes one root', () => {
    const text =
      "r[i]'' = sum(j (r[j] - r[i])/norm(r[j] - r[i])^3 for j in 1..7 if j != i) for i in 1..7\nr[i](0) = [i, i^2] for i in 1..7";
    expect(operationsOf(text).filter((op) => op === 'sqrt' || op === 'div')).toHaveLength(42);
  });

  test('a large system has none', () => {
    expect(systemOf(read('race/klein-gordon')).secondOrder!.perturbation.tape()).toBeUndefined();
  });
});

describe('switches and places', () => {
  test('a switch in time is known', () => {
    expect(systemOf("q'' = if(1 < t < 2, 1, 0) + sin(t)").switches).toEqual({ inTime: true, inState: false });
  });

  test('a switch in the state is known, and one in a constant is none', () => {
    expect(systemOf("q'' = -sign(q')").switches).toEqual({ inTime: false, inState: true });
    expect(systemOf("a = 1\nu[i]'' = abs(a) + if(i > 1, u[i-1], 0) for i in 1..30").switches).toEqual({
      inTime: false,
      inState: false,
    });
  });

  test('places point at the velocity and the state that f uses', () => {
    const text = "D = 0.1 q'\nq'' + q = sin(t) - q^3 - D";
    const { velocity, state } = systemOf(text).places;
    expect([velocity, state!.start]).toEqual([{ start: 8, end: 10 }, 8]);
    expect(systemOf("q'' + q = q^3").places).toEqual({ state: { start: 10, end: 11 } });
    expect(systemOf("q'' + q = sin(t)").places).toEqual({});
  });
});

describe('rebinding', () => {
  const { system, rebind } = compile("N = 2\nk = 4\na = 1\nq'' + k q = a q^3\nq(0) = a ones(N)\nq'(0) = 0\ntime: 1/k");

  test('gives new numbers with the same code, and leaves the old system as it was', () => {
    const next = rebind!(
      new Map([
        ['k', 5],
        ['a', 2],
      ]),
    )!.system!;
    const { matrix, perturbation } = next.secondOrder!;
    expect([[...matrix.values], [...next.initial], next.settings.time.value.end]).toEqual([[5, 5], [2, 2, 0, 0], 0.2]);
    expect(perturbation.tape()).toBe(system!.secondOrder!.perturbation.tape());
    expect(runTape(perturbation.tape()!, next, 0, [1, 2], [])).toEqual([2, 16]);
    expect([watchedAt(next), watchedAt(system!)]).toEqual([[4], [3.5]]);
  });

  test('asks for new code for a size, and refuses values that give no problem', () => {
    expect(rebind!(new Map([['N', 3]]))).toBeUndefined();
    expect(rebind!(new Map([['k', 0]]))).toMatchObject({ diagnostics: [{ code: 'not-finite' }] });
  });
});
