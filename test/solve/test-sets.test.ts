import { describe, expect, it } from 'vitest';
import { jacobi } from '../../src/numerics/special';
import { kepler, run } from './helpers';

const { sin, cos, exp, sqrt, log, cosh, tanh, PI } = Math;

const indices = (count) => Array.from({ length: count }, (_, i) => i);
const factorial = (n) => indices(n).reduce((product, i) => product * (i + 1), 1);

function expectEnd(text, values) {
  const { finished, diagnostics, end } = run(text);
  expect({ finished, diagnostics }).toEqual({ finished: true, diagnostics: [] });
  values.forEach((value, i) => expect(Math.abs(end.state[i] / value - 1), `component ${i + 1}`).toBeLessThan(1e-6));
}

/** The heat equation on n points from a unit at the first, by its sine modes. */
const heat = (n, t) =>
  indices(3).map((i) =>
    indices(n).reduce((sum, k) => {
      const angle = ((k + 1) * PI) / (n + 1);
      return sum + (2 / (n + 1)) * sin(angle) * sin((i + 1) * angle) * exp((2 * cos(angle) - 2) * t);
    }, 0),
  );

const chain = (n, rate) =>
  `y[i]' = ${rate} for i in 1..${n} | y[0] = 0 | y[${n + 1}] = 0 | y[i](0) = (i == 1) for i in 1..${n}`;

// Hull, Enright, Fellen and Sedgwick 1972, at t = 20. Numbers are those of Enright and Pryce 1987; the rest are closed forms.
describe('DETEST', () => {
  const { sn, cn, dn } = jacobi(20, 0.51);
  it.each([
    ['A1', "y' = -y | y(0) = 1", [exp(-20)]],
    ['A2', "y' = -y^3/2 | y(0) = 1", [1 / sqrt(21)]],
    ['A3', "y' = y cos(t) | y(0) = 1", [exp(sin(20))]],
    ['A4', "y' = (y/4) (1 - y/20) | y(0) = 1", [20 / (1 + 19 * exp(-5))]],
    ['A5', "y' = (y - t)/(y + t) | y(0) = 4", [-0.788782668896401]],
    ['B1', "x' = 2 (x - x y) | y' = x y - y | x(0) = 1 | y(0) = 3", [0.6761876008576667, 0.1860816099640036]],
    ['B2', "y' = [-1 1 0; 1 -2 1; 0 1 -1] y | y(0) = [2, 0, 1]", [1 + exp(-20) / 2, 1, 1 - exp(-20) / 2]],
    ['B3', "x' = -x | y' = x - y^2 | z' = y^2 | x(0) = 1 | y(0) = 0 | z(0) = 0", [exp(-20), 0.05257228022048568]],
    [
      'B4',
      "r = sqrt(x^2 + y^2) | x' = -y - x z/r | y' = x - y z/r | z' = x/r | x(0) = 3 | y(0) = 0 | z(0) = 0",
      [(2 + cos(20)) * cos(20), (2 + cos(20)) * sin(20), sin(20)],
    ],
    ['B5', "x' = y z | y' = -x z | z' = -0.51 x y | x(0) = 0 | y(0) = 1 | z(0) = 1", [sn, cn, dn]],
    ['C1', chain(10, 'y[i-1] - if(i < 10, y[i], 0)'), indices(9).map((k) => (20 ** k * exp(-20)) / factorial(k))],
    ['C2', chain(10, '(i - 1) y[i-1] - if(i < 10, i y[i], 0)'), indices(9).map((k) => exp(-20) * (1 - exp(-20)) ** k)],
    ['C3', chain(10, 'y[i-1] - 2 y[i] + y[i+1]'), heat(10, 20)],
    ['C4', chain(51, 'y[i-1] - 2 y[i] + y[i+1]'), heat(51, 20)],
    ...[0.1, 0.3, 0.5, 0.7, 0.9].map((e, at) => [
      `D${at + 1}`,
      kepler(e, 20).text.replace(/ \| time.*/, ''),
      kepler(e, 20).at(20),
    ]),
    [
      'E1',
      "y'' + y'/(t + 1) + (1 - 0.25/(t + 1)^2) y = 0 | y(0) = sqrt(2/pi) sin(1) | y'(0) = sqrt(2/pi) (cos(1) - sin(1)/2)",
      [sqrt(2 / (21 * PI)) * sin(21)],
    ],
    ['E2', "y'' = (1 - y^2) y' - y | y(0) = 2 | y'(0) = 0", [2.008149762174948, -0.04250887527320215]],
    ['E3', "y'' = y^3/6 - y + 2 sin(2.78535 t) | y(0) = 0 | y'(0) = 0", [-0.1004178858647128, 0.2411400132095954]],
    [
      'E4',
      "y'' = 0.032 - 0.4 y'^2 | y(0) = 30 | y'(0) = 0",
      [30 + log(cosh(20 * sqrt(0.0128))) / 0.4, sqrt(0.08) * tanh(20 * sqrt(0.0128))],
    ],
    ['E5', "y'' = sqrt(1 + y'^2)/(25 - t) | y(0) = 0 | y'(0) = 0", [12.5 * log(5) - 6, 2.4]],
  ])('%s', (_, text, values) => expectEnd(`${text} | time: 20`, values));
});

// Mazzia and Magherini 2008. ROBER, E5 and the ring modulator are among the cases, and VDPOL is in auto.test.ts.
describe('the Bari test set', () => {
  it.each([
    [
      'HIRES',
      `a' = -1.71 a + 0.43 b + 8.32 c + 0.0007 | b' = 1.71 a - 8.75 b | c' = -10.03 c + 0.43 d + 0.035 f
      d' = 8.32 b + 1.71 c - 1.12 d | f' = -1.745 f + 0.43 g + 0.43 h
      g' = -280 g k + 0.69 d + 1.71 f - 0.43 g + 0.69 h | h' = 280 g k - 1.81 h | k' = -280 g k + 1.81 h
      a(0) = 1 | b(0) = 0 | c(0) = 0 | d(0) = 0 | f(0) = 0 | g(0) = 0 | h(0) = 0 | k(0) = 0.0057 | time: 321.8122`,
      [
        7.371312573325668e-4, 1.442485726316185e-4, 5.888729740967575e-5, 1.175651343283149e-3, 2.386356198831331e-3,
        6.238968252742796e-3, 2.849998395185769e-3, 2.850001604814231e-3,
      ],
    ],
    [
      'OREGO',
      `x' = 77.27 (y + x (1 - 8.375e-6 x - y)) | y' = (z - (1 + x) y)/77.27 | z' = 0.161 (x - z)
      x(0) = 1 | y(0) = 2 | z(0) = 3 | time: 360`,
      [1.000814870318523, 1228.178521549917, 132.0554942846706],
    ],
    [
      'PLEI',
      `r[i]'' = sum(j (r[j] - r[i])/norm(r[j] - r[i])^3 for j in 1..7 if j != i) for i in 1..7
      r(0) = [[3, 3], [3, -3], [-1, 2], [-3, 0], [2, 0], [-2, -4], [2, 4]]
      r'(0) = [[0, 0], [0, 0], [0, 0], [0, -1.25], [0, 1], [1.75, 0], [-1.5, 0]] | time: 3`,
      [
        0.3706139143970502, -3.943437585517392, 3.237284092057233, -3.27138097397255, -3.222559032418324,
        5.225081843456543,
      ],
    ],
    [
      'POLLU',
      `k = [0.35, 26.6, 12300, 8.6e-4, 8.2e-4, 15000, 1.3e-4, 24000, 16500, 9000, 0.022, 12000, 1.88, 16300, 4.8e6, 3.5e-4, 0.0175, 1e8, 4.44e11, 1240, 2.1, 5.78, 0.0474, 1780, 3.12]
      r = k .* [y[1], y[2] y[4], y[5] y[2], y[7], y[7], y[7] y[6], y[9], y[9] y[6], y[11] y[2], y[11] y[1], y[13], y[10] y[2], y[14], y[1] y[6], y[3], y[4], y[4], y[16], y[16], y[17] y[6], y[19], y[19], y[1] y[4], y[19] y[1], y[20]]
      y' = [r[2] + r[3] + r[9] + r[11] + r[12] + r[22] + r[25] - r[1] - r[10] - r[14] - r[23] - r[24],
        r[1] + r[21] - r[2] - r[3] - r[9] - r[12], r[1] + r[17] + r[19] + r[22] - r[15],
        r[15] - r[2] - r[16] - r[17] - r[23], 2 r[4] + r[6] + r[7] + r[13] + r[20] - r[3],
        r[3] + 2 r[18] - r[6] - r[8] - r[14] - r[20], r[13] - r[4] - r[5] - r[6], r[4] + r[5] + r[6] + r[7],
        -r[7] - r[8], r[7] + r[9] - r[12], r[8] + r[11] - r[9] - r[10], r[9], r[10] - r[11], r[12] - r[13], r[14],
        r[16] - r[18] - r[19], -r[20], r[20], r[23] + r[25] - r[21] - r[22] - r[24], r[24] - r[25]]
      y(0) = [0, 0.2, 0, 0.04, 0, 0, 0.1, 0.3, 0.01, 0, 0, 0, 0, 0, 0, 0, 0.007, 0, 0, 0] | time: 60`,
      [5.646255480022769e-2, 0.1342484130422339, 4.139734331099427e-9, 5.523140207484359e-3],
    ],
    [
      'MEDAKZO',
      `N = 200 | c = 4 | k = 100 | dz = 1/N | z[j] = j dz - 1 for j in 1..N
      u[j]' = 2 z[j]^3 (u[j+1] - u[j-1])/(2 dz c^2) + z[j]^4 (u[j-1] - 2 u[j] + u[j+1])/(dz c)^2 - k u[j] v[j] for j in 1..N
      v[j]' = -k u[j] v[j] for j in 1..N | u[0] = if(t <= 5, 2, 0) | u[N+1] = u[N]
      u(0) = 0 | v(0) = 1 | time: 20`,
      [5.113983840919909e-6, 1.027858770570419e-5],
    ],
  ])('%s', (_, text, values) => expectEnd(text, values));
});
