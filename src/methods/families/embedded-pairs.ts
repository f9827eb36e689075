import { Matrix, solve } from 'ml-matrix';
import { type RkCoefficients, rkTableau } from '../builders';
import { type Fit, fitOf, fittedRk, UNFITTED } from '../fitting';
import { family, type Scheme } from '../method';
import type { Tableau } from '../tableau';

/** The solution advances with b, of order 4; bhat has order 3. */
interface Pair {
  readonly c: readonly number[];
  readonly a: readonly number[][];
  readonly gamma?: readonly number[];
  readonly b: readonly number[];
  readonly bhat: readonly number[];
}

function withEstimate(pair: Pair): Tableau {
  const { b, bhat } = pair;
  const tail = [{ state: [], force: bhat.map((weight, i) => (b[i] ?? 0) - weight) }];
  return { ...rkTableau(pair), estimate: { tail } };
}

/** Leaves out the stages that only the estimate needs. */
function withoutEstimate({ c, a, gamma, b }: Pair): RkCoefficients {
  const kept = c.map((_, i) => i).filter((i) => b[i] || a.slice(0, b.length).some((row) => row[i]));
  const pick = (row: readonly number[]): number[] => kept.map((i) => row[i] ?? 0);
  return { c: pick(c), a: kept.map((i) => pick(a[i])), gamma: kept.map((i) => gamma?.[i] ?? 1), b: pick(b) };
}

function fitted(pole: number, pairAt: (fit: Fit) => Pair): Scheme {
  const scheme = fittedRk({ order: 4, pole }, (fit) => withoutEstimate(pairAt(fit)));
  return { ...scheme, withEstimate: (step) => withEstimate(pairAt(fitOf(step))) };
}

function constant(pair: Pair): Scheme {
  const tableau = rkTableau(withoutEstimate(pair));
  return {
    form: 'first-order',
    order: 4,
    properties: [],
    tableau: () => tableau,
    withEstimate: () => withEstimate(pair),
  };
}

/** Completes each row of constants by its subdiagonal entry and its gamma, so that the stage is exact for exp(i v t). */
function fittedRows(
  c: readonly number[],
  constants: readonly number[][],
  { cos, sinc, vSin }: Fit,
): { a: number[][]; gamma: number[] } {
  const sum = (row: number[], wave: (c: number) => number): number =>
    row.reduce((total, entry, j) => total + entry * wave(c[j]), 0);
  const a = constants.map((row, i) => (i === 0 ? [] : [...row, (c[i] * sinc(c[i]) - sum(row, cos)) / cos(c[i - 1])]));
  return { a, gamma: a.map((row, i) => cos(c[i]) + sum(row, vSin)) };
}

/** A function of the node, and what the weights must sum it to. */
type Condition = readonly [(c: number) => number, number];

/** That the weights integrate c^k S_k(c v) up to `end`. With v = 0 that is c^k / k!. */
function exactFor(k: number, { S }: Fit, end = 1): Condition {
  return [(c) => c ** k * S(k, c), end ** (k + 1) * S(k + 1, end)];
}

/** Weights on the nodes c, from their known part and one unknown added at each group of places. */
function solveWeights(c: readonly number[], known: number[], groups: number[][], conditions: Condition[]): number[] {
  const left = conditions.map(([at]) => groups.map((places) => places.reduce((sum, j) => sum + at(c[j]), 0)));
  const right = conditions.map(([at, total]) => known.reduce((rest, weight, j) => rest - weight * at(c[j]), total));
  const unknowns = solve(left, Matrix.columnVector(right)).to1DArray();
  return known.map((weight, j) => weight + (unknowns[groups.findIndex((places) => places.includes(j))] ?? 0));
}

const fourthOrder = (fit: Fit): Condition[] => [
  exactFor(0, UNFITTED),
  exactFor(1, UNFITTED),
  exactFor(2, fit),
  exactFor(3, fit),
];
const thirdOrder = (fit: Fit): Condition[] => [exactFor(0, UNFITTED), exactFor(1, fit), exactFor(2, fit)];

function threeEighths(fit: Fit): Pair {
  const c = [0, 1 / 3, 2 / 3, 1, 1];
  const { a, gamma } = fittedRows(c, [[], [], [-1 / 3], [1, -1]], fit);
  const b = solveWeights(c, [0, 0, 0, 0], [[0], [1], [2], [3]], fourthOrder(fit));
  const bhat = solveWeights(c, [0, 0, 3 / 10, 0, 1 / 10], [[0], [1], [3]], thirdOrder(fit));
  return { c, a: [...a, b], gamma, b, bhat };
}

function fiveStages(fit: Fit): Pair {
  const c = [0, 178 / 675, 89 / 225, 289 / 300, 1];
  const constants = [
    [],
    [],
    [89 / 900],
    [67490459 / 76041600, -83437479 / 25347200],
    [1131789887 / 904356412, -254859075 / 53197436, 31234577700 / 6795972449],
  ];
  return {
    c,
    ...fittedRows(c, constants, fit),
    b: solveWeights(c, [0, 0, 0, 0, 0], [[0], [2], [3], [4]], fourthOrder(fit)),
    bhat: solveWeights(c, [0, 0, 0, 0, -1 / 2], [[0], [2], [3]], thirdOrder(fit)),
  };
}

function zonneveld(fit: Fit): Pair {
  const c = [0, 1 / 2, 1 / 2, 1, 3 / 4];
  const { a, gamma } = fittedRows(c, [[], [], [0], [0, 0]], fit);
  const outer = fit.S(3, 1 / 2) / (2 * fit.S(2, 1 / 2));
  const last = solveWeights(c, [5 / 32, 7 / 32, 0, 0], [[2], [3]], [exactFor(0, fit, c[4]), exactFor(1, fit, c[4])]);
  const bhat = solveWeights(c, [0, 0, 0, 0, -16 / 3], [[0], [1, 2], [3]], thirdOrder(fit));
  return { c, a: [...a, last], gamma, b: [outer, 1 / 2 - outer, 1 / 2 - outer, outer], bhat };
}

const paris = (place: string): string => `Paris and Randez 2010, ${place}`;

export const embeddedPairs = family('Embedded pairs', [
  {
    id: 'ef43-4s',
    use: 'Explicit steps of varying length near one frequency, at four evaluations a step.',
    source: paris('section 3, EF4(3)4S'),
    caveat: "A repair: a_43 follows the paper's fitting conditions, which its printed form misses.",
    build: () => fitted((3 * Math.PI) / 4, threeEighths),
  },
  {
    id: 'ef43-5s',
    use: 'Explicit steps of varying length near one frequency; the most accurate of these pairs at equal cost.',
    source: paris('section 3, EF4(3)5S'),
    build: () => fitted((150 * Math.PI) / 289, fiveStages),
  },
  {
    id: 'jmf43-5s',
    use: "The earlier fitted rival, built on rk4 and Zonneveld's estimate.",
    source: `Franco 2002, as compared in ${paris('section 4')}`,
    caveat: 'A reconstruction from its description; how the estimate depends on the frequency is a choice made here.',
    build: () => fitted(Math.PI, zonneveld),
  },
  {
    id: 'new43',
    use: 'ef43-5s without a frequency: a pair with a very small error constant.',
    source: paris('section 3 and Table 3'),
    build: () => constant(fiveStages(UNFITTED)),
  },
  {
    id: 'nor43',
    use: "Norsett's pair, the classical rival of new43.",
    source: `Norsett, as compared in ${paris('Table 3')}`,
    caveat: 'The comparison does not print it; this tableau reproduces its row of the table.',
    build: () =>
      constant({
        c: [0, 3 / 8, 9 / 16, 25 / 32, 1],
        a: [[], [3 / 8], [0, 9 / 16], [-125 / 672, 325 / 336], [371 / 891, -200 / 297, 1120 / 891]],
        b: [25 / 162, 32 / 135, 256 / 567, 0, 11 / 70],
        bhat: [37 / 225, 44 / 117, 0, 448 / 975, 0],
      }),
  },
]);
