import { expect, test } from 'vitest';
import { call, dense, expectClose, expectDiagnostic, range, systemOf, valueOf } from './helpers';

const control = "x' = u\nx(0) = 0\nperiod: 1\ncontrol: u in 0 .. 1\n";
const ring = "u' = 0\nu(0) = ones(9)\n";

test.each([
  ['bad-setting', "x' = 1\nx(0) = 0\nshoot: «x» in 1 .. 2 until x = 0"],
  ['bad-setting', "x' = a\nx(0) = 0\nshoot: a in «2 .. 1» until x = 0"],
  ['bad-setting', "x' = a\nx(0) = 0\nshoot: a in 1 .. 2 until «a = 0»"],
  ['shape-mismatch', "x' = a\nx(0) = 0\nshoot: a in 1 .. 2 until «[x, x]» = 0"],
  ['conflicting-settings', "x' = a\nx(0) = 0\nsweep: a in 1 .. 2 by 1\nshoot: «a» in 1 .. 2 until x = 0"],
  ['conflicting-settings', "x' = t\nx(0) = 0\nperiod: 1\n«time»: 1"],
  ['conflicting-settings', "x' = t\nx(0) = 0\nperiod: 1\n«stop»: x = 1"],
  ['bad-setting', "x' = t\nx(0) = 0\nperiod: «-1»"],
  ['initial-time', "x' = t\nx(«1») = 0\nperiod: 1"],
  ['bad-setting', "x' = u\nx(0) = 0\n«control»: u in 0 .. 1\nminimize: mean(x)"],
  ['bad-setting', "x' = u\nx(0) = 0\nperiod: 1\n«control»: u in 0 .. 1"],
  ['bad-setting', "x' = t\nx(0) = 0\nperiod: 1\n«minimize»: mean(x)"],
  ['bad-setting', `${control}minimize: «x»`],
  ['bad-setting', `${control}minimize: -«mean»(x)`],
  ['bad-setting', `${control}minimize: «mean(t)»`],
  ['bad-setting', `${control}minimize: mean(x)\nfree: «u»`],
  ['misplaced-prime', `${control}minimize: mean(«u'»)`],
  ['not-constant', `${control}minimize: mean(x - «u(0)»)`],
  ['duplicate-definition', "u = 1\nx' = u\nx(0) = 0\nperiod: 1\ncontrol: «u» in 0 .. 1\nminimize: mean(x)"],
  ['shape-mismatch', `${ring}y = diff(«u[1]», 1)`],
  ['not-constant', `${ring}y = diff(u, «2 t»)`],
  ['wrong-arguments', 'y = «diff(ones(3, 3), 1)»'],
  ['wrong-arguments', 'y = diff(ones(3, 3), 1, «3»)'],
  ['shape-mismatch', 'y = gaussdiff(«ones(9)», 1)'],
  ['singular-derivative', 'y = «gaussdiff(ones(4, 3), 1)»'],
  ['singular-derivative', 'y = «gaussdiff(ones(5, 2), 1)»'],
  ['bad-setting', `${ring}y = «ddt»(u)`],
  ['bad-setting', `${ring}law: «u'» + u = 0`],
  ['order-too-high', `${ring}law: ddt(«u'») + u = 0`],
  ['index-out-of-range', `${ring}law: ddt(u[m]) + «u[m+1]» = 0 for m in 1..9`],
  ['bad-setting', "q'' = -q\nq(0) = 1\nq'(0) = 0\n«law»: ddt(q) = 0"],
])('%s: %j', (code, marked) => void expectDiagnostic(marked, code));

/** The matrix of the book: cotangents for an even length, cosecants for an odd one. */
const printed = (N, L) =>
  range(N).map((j) =>
    range(N).map((k) => {
      const angle = (Math.PI * (j - k)) / N;
      return j === k ? 0 : ((Math.PI / L) * (-1) ** (j - k)) / (N % 2 === 0 ? Math.tan(angle) : Math.sin(angle));
    }),
  );
const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, entry, k) => sum + entry * vector[k], 0));
const rough = (count) => range(count).map((j) => Math.sin(j * j + 1));

test.each([1, 2, 5, 12, 19, 42, 45, 64, 300])(
  'diff on %i points is the printed matrix, also twice and under grad',
  (N) => {
    const [D, u] = [printed(N, 3), rough(N)];
    const rates = (formula) => call(systemOf(`u' = ${formula}\nu(0) = ones(${N})`).firstOrder, 0, u);
    expectClose(rates('diff(u, 3)'), times(D, u), 1e-12);
    expectClose(rates('diff(diff(u, 3), 3)'), times(D, times(D, u)), 1e-12);
    expectClose(rates('diff(diff(diff(u, 3), 3), 3)'), times(D, times(D, times(D, u))), 1e-12);
    expectClose(rates('-grad(sum(diff(u, 3)^2)/2)'), times(D, times(D, u)), 1e-12);
    expectClose(
      dense(
        systemOf(`u' = diff(u, 3)\nu(0) = ones(${N})`).firstOrder.jacobian(0, Float64Array.from(u), new Float64Array(0))
          .byPosition,
      ).flat(),
      D.flat(),
      1e-12,
    );
  },
);

test('diff works along either axis, and on the rows of an indexed equation', () => {
  const [rows, columns] = [21, 30];
  const u = rough(rows * columns);
  const rates = (equation) => call(systemOf(`${equation}\nu(0) = ones(${rows}, ${columns})`).firstOrder, 0, u);
  const row = (i) => u.slice(i * columns, (i + 1) * columns);
  const across = range(rows).flatMap((i) => times(printed(columns, 2), row(i)));
  const down = range(columns).map((j) =>
    times(
      printed(rows, 5),
      range(rows).map((i) => row(i)[j]),
    ),
  );
  expectClose(rates("u' = diff(u, 2, 2)"), across, 1e-12);
  expectClose(rates(`u[i]' = diff(u[i], 2) for i in 1..${rows}`), across, 1e-12);
  expectClose(
    rates("u' = diff(u, 5, 1)"),
    range(rows).flatMap((i) => down.map((column) => column[i])),
    1e-12,
  );
});

test('a second derivative on the left is part of M', () => {
  const { matrix } = systemOf("u'' - diff(diff(u, 3), 3) = -sin(u)\nu(0) = ones(30)\nu'(0) = 0").secondOrder!;
  const D = printed(30, 3);
  expectClose(
    times(dense(matrix), rough(30)),
    times(D, times(D, rough(30))).map((value) => -value),
    1e-12,
  );
});

test.each([
  [1, 2],
  [3, 3],
])('gaussdiff with %i points in a cell has order %i, and is skew under the weights', (r, order) => {
  const grid = (N) => `x[n, j] = 2 pi (n - 1 + gaussnodes(${r})[j])/${N} for n in 1..${N}, j in 1..${r}
    w[n, j] = gaussweights(${r})[j] for n in 1..${N}, j in 1..${r}
    f[n, j] = exp(sin(x[n, j])) for n in 1..${N}, j in 1..${r}
    slope[n, j] = cos(x[n, j]) f[n, j] for n in 1..${N}, j in 1..${r}
    g[n, j] = sin(n^2 + 5 j) for n in 1..${N}, j in 1..${r}`;
  const [coarse, fine] = [45, 135].map((N) => valueOf('max(abs(gaussdiff(f, 2 pi) - slope))', grid(N))[0]);
  expect(Math.log(coarse / fine) / Math.log(3)).toBeCloseTo(order, 1);
  expectClose(valueOf('dot(w .* f, gaussdiff(g, 2 pi)) + dot(w .* g, gaussdiff(f, 2 pi))', grid(15)), [0], 1e-11);
});
