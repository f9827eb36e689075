import { describe, expect, test } from 'vitest';
import { call, expectClose, range, systemOf, watchedAt } from '../language/helpers';

const { cos, exp, log, sqrt, hypot, sin } = Math;

describe('the potential of one unknown', () => {
  const cases: [string, (x: number) => number, boolean][] = [
    ['-8 x', (x) => 4 * x * x, true],
    ['-9.81', (x) => 9.81 * x, true],
    ['-(x - 1)^3', (x) => ((x - 1) ** 4 - 1) / 4, true],
    ['-3 sin(x) + 0.5', (x) => 3 * (1 - cos(x)) - x / 2, true],
    ['-sin(2 x + 1)', (x) => (cos(1) - cos(2 * x + 1)) / 2, true],
    ['1/x^3 - 1/x^2', (x) => 0.5 / x ** 2 - 1 / x, true],
    ['-1/x', (x) => log(x), true],
    ['1/(5 - x)^2', (x) => 0.2 - 1 / (5 - x), true],
    ['-x abs(x) - sign(x) - cbrt(x)', (x) => x ** 3 / 3 + x + 0.75 * x ** (4 / 3), true],
    ['-if(x > 0, 4 x, x)', (x) => 2 * x * x, true],
    ['-100 max(x - 1, 0)', (x) => 50 * Math.max(x - 1, 0) ** 2, true],
    ['-tanh(x) - sinh(x)', (x) => log(Math.cosh(x)) + Math.cosh(x) - 1, true],
    ['-grad(7 + x^4) - x', (x) => 7 + x ** 4 + (x * x) / 2, true],
    ['-sin(x) cos(x)', (x) => sin(x) ** 2 / 2, false],
    ['-x/sqrt(1 + x^2)', (x) => sqrt(1 + x * x) - 1, false],
    ['-2 (1 - exp(-x)) exp(-x)', (x) => (1 - exp(-x)) ** 2, false],
    ['-if(x > 1, 50 + x, 0)', (x) => (x > 1 ? 50 * (x - 1) + (x * x - 1) / 2 : 0), false],
    ['-sin(x)/x^3 + cos(x)/(2 x^2)', (x) => sin(0.5) / 0.5 - sin(x) / (2 * x * x), false],
  ];
  test.each(cases)('%s', (force, potential, hasFormula) => {
    const system = systemOf(`3 x'' = ${force}\nx(0) = 0.5`);
    for (const x of [0.2, 1.0001, 2.7]) expectClose(watchedAt(system, 0, [x, 2]), [6 + potential(x)]);
    expect(system.watched.values.tape() !== undefined).toBe(hasFormula);
  });
});

describe('the energy of a system', () => {
  test('Henon and Heiles', () => {
    const system = systemOf("x'' = -x - 2 x y\ny'' = -y - x^2 + y^2\nx(0) = 0.1\ny(0) = 0.2\nx'(0) = 0.3");
    expectClose(watchedAt(system), [0.045 + 0.025 + 0.002 - 0.008 / 3]);
  });

  test('a spring pendulum, and a softened attraction', () => {
    const spring = systemOf("r'' = -4 (norm(r) - 1) r/norm(r) + [0, -10]\nr(0) = [3, -4]");
    expectClose(watchedAt(spring), [2 * (16 - 1) - 40]);
    expectClose(watchedAt(systemOf("r'' = -r/(dot(r, r) + 0.01)^1.5\nr(0) = [3, 4]")), [10 - 1 / sqrt(25.01)]);
  });

  test.each([3, 12])('%i bodies with their masses', (n) => {
    const system = systemOf(`N = ${n}\nm[i] = i for i in 1..N\nr[i](0) = [i, sin(i)] for i in 1..N\nr'(0) = 1
      m[i] r[i]'' = sum(m[i] m[j] (r[j] - r[i])/norm(r[j] - r[i])^3 for j in 1..N if j != i) for i in 1..N`);
    const pairs = range(n + 1).flatMap((i) =>
      range(i)
        .slice(1)
        .map((j) => (i * j) / hypot(i - j, sin(i) - sin(j))),
    );
    expectClose(watchedAt(system), [(n * (n + 1)) / 2 - pairs.reduce((a, b) => a + b)]);
  });

  describe.each([2, 5, 400])('a chain of %i', (n) => {
    const u = range(n).map((i) => sin(i + 1));
    const total = (terms) => terms.reduce((a, b) => a + b);
    const energyOf = (lines) => {
      const system = systemOf(`N = ${n}\nu[i](0) = sin(i) for i in 1..N\n${lines}`);
      expect(n > 5 || system.watched.values.tape()).toBeTruthy();
      return watchedAt(system);
    };

    test('sine-Gordon', () => {
      const energy = energyOf("u[i]'' - (u[i-1] - 2 u[i] + u[i+1]) = -sin(u[i]) for i in 1..N\nperiodic: u");
      expectClose(energy, [total(u.map((x, i) => (u[(i + 1) % n] - x) ** 2 / 2 + 1 - cos(x)))]);
    });

    test('Toda, periodic and with fixed ends', () => {
      const equation = "u[i]'' = exp(u[i-1] - u[i]) - exp(u[i] - u[i+1]) for i in 1..N\n";
      expectClose(energyOf(`${equation}periodic: u`), [total(u.map((x, i) => exp(x - u[(i + 1) % n]) - 1))]);
      expectClose(energyOf(`${equation}u[0] = 0\nu[N+1] = 0`), [
        total(range(n + 1).map((i) => exp((u[i - 1] ?? 0) - (u[i] ?? 0)) - 1)),
      ]);
    });

    test('Fermi, Pasta and Ulam, from their fluxes', () => {
      const energy = energyOf(
        "d[i] = u[i+1] - u[i] for i in 0..N\nu[i]'' = d[i] - d[i-1] + d[i]^2 - d[i-1]^2 for i in 1..N\nu[0] = 0\nu[N+1] = 0",
      );
      expectClose(energy, [
        total(
          range(n + 1)
            .map((i) => (u[i] ?? 0) - (u[i - 1] ?? 0))
            .map((d) => d ** 2 / 2 + d ** 3 / 3),
        ),
      ]);
    });
  });

  test('a contact that pushes only', () => {
    const system = systemOf("F = max(x - y - 1, 0)^1.5\nx'' = -F\ny'' = F - abs(y)\nx(0) = 7\ny(0) = 2");
    expectClose(watchedAt(system), [32 / 2.5 + 2]);
  });

  test('a mass matrix', () => {
    expectClose(watchedAt(systemOf("[2 1; 1 3] q'' + q = 0\nq(0) = [1, 2]\nq'(0) = [1, -1]")), [1.5 + 2.5]);
  });

  test.each([
    ["q'' + q = -q'", /velocity/],
    ["q'' + q = sin(t)", /time/],
    ["q' = -q", /first order/],
    ["x'' = -y\ny'' = x", /not a gradient/],
    ["x'' = -x - 1e-7 y\ny'' = -y", /not a gradient/],
    ["x'' = -grad(x^2 y^2)\ny'' = -2 grad(x^2 y^2)", /not a gradient/],
    ["x'' = -if(y > 0, x, 2 x)\ny'' = -y\nx(0) = 1", /not a gradient/],
    ["r'' = [-r[2], r[1]]/dot(r, r)\nr(0) = [1, 0]", /not a gradient/],
    ["(1 + q^2) q'' = -q", /not constant/],
    ["[2 1; 0 3] q'' + q = 0", /not symmetric/],
    ["r'' = -r exp(-norm(r))/norm(r)^3\nr(0) = [1, 0]", /cannot be integrated/],
  ])('there is none for %s', (text, reason) => {
    const { watched, whyNoEnergy } = systemOf(text);
    expect(watched.invariants).toEqual([]);
    expect(whyNoEnergy).toMatch(reason);
    expect(whyNoEnergy).toContain('energy:');
  });
});

test('the potential of f leaves out M, and needs it symmetric', () => {
  expectClose(call(systemOf("2 q'' + 6 q = -8 q^3").secondOrder!.potential!, 0, [2]), [16]);
  expect(systemOf("q'' + [1 1; 0 1] q = -q^3").secondOrder!.potential).toBeUndefined();
});
