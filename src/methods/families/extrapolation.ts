import { tabulate } from '../../numerics/vector';
import { family, type MethodRecord } from '../method';
import { difference, nystromPair, type NystromPair, rkPair, type RkPair } from '../pairs';
import { type Numbers, wholeNumbers } from '../parameter';

// A symmetric rule with n substeps has an error in even powers of h/n. So the values for n in the ratio 1 : 2 : ... : k,
// extrapolated to h/n = 0, have order 2k, and without the first of them order 2k - 2. All runs share the first stage.
// Hairer, Norsett and Wanner 1993, sections II.9 and II.14.

/** The weights of the runs j = first..k in the value at 0 of the polynomial in 1/j^2 through them. */
function weightsOfRuns(first: number, k: number): number[] {
  return tabulate(k, (index) => {
    const j = index + 1;
    let weight = j < first ? 0 : 1;
    for (let i = first; i <= k; i++) if (i !== j) weight *= (j * j) / (j * j - i * i);
    return weight;
  });
}

/** A run's weights, which are for the shared stage and then its own, as a row over all stages. */
function spread([shared, ...own]: readonly number[], offset: number): number[] {
  return [shared, ...new Array<number>(offset - 1).fill(0), ...own];
}

/** The extrapolated weights, and their difference from the lower order. With a single run that is `lowest`. */
function extrapolate(runs: readonly number[][], lowest: readonly number[]): [number[], number[]] {
  const stages = runs[runs.length - 1].length;
  const from = (first: number): number[] => {
    const weights = weightsOfRuns(first, runs.length);
    return tabulate(stages, (i) => runs.reduce((sum, run, j) => sum + weights[j] * (run[i] ?? 0), 0));
  };
  return [from(1), difference(from(1), runs.length > 1 ? from(2) : lowest)];
}

/** Gragg's midpoint rule with 2, 4, ..., `order` substeps: 1 + (order/2)^2 stages. */
export function gbsPair(order: number): RkPair {
  const c = [0];
  const a: number[][] = [[]];
  const ends = tabulate(order / 2, (index) => {
    const n = 2 * (index + 1);
    const offset = c.length;
    // y_1 = y_0 + f_0 h/n, and y_(m+1) = y_(m-1) + 2 f_m h/n.
    const after = (m: number): number[] =>
      spread(
        tabulate(m, (l) => ((m - l) % 2 === 0 ? 0 : (l === 0 ? 1 : 2) / n)),
        offset,
      );
    for (let m = 1; m < n; m++) {
      c.push(m / n);
      a.push(after(m));
    }
    return after(n);
  });
  const [b, error] = extrapolate(ends, [1]);
  return { c, a, b, error };
}

/** Stormer-Verlet with 1, 2, ..., k = order/2 substeps: 1 + k (k + 1)/2 stages. */
export function stormerPair(order: number): NystromPair {
  const c = [0];
  const a: number[][] = [[]];
  const ends = tabulate(order / 2, (index) => {
    const n = index + 1;
    const offset = c.length;
    const kicks = tabulate(n + 1, (l) => (l === 0 || l === n ? 1 / 2 : 1) / n);
    for (let m = 1; m <= n; m++) {
      c.push(m / n);
      a.push(
        spread(
          tabulate(m, (l) => (kicks[l] * (m - l)) / n),
          offset,
        ),
      );
    }
    return { position: [...a[a.length - 1], 0], velocity: spread(kicks, offset) };
  });
  const [bbar, errorBbar] = extrapolate(
    ends.map(({ position }) => position),
    [],
  );
  const [b, errorB] = extrapolate(
    ends.map(({ velocity }) => velocity),
    [1],
  );
  return { c, a, bbar, b, errorBbar, errorB };
}

const ordersOf = (order: number): { order: number; estimateOrder: number } => ({
  order,
  estimateOrder: Math.max(1, order - 2),
});

/** The weights grow twofold with each run, and rounding with them: at order 16 their magnitudes sum to 119. */
const EVEN_ORDER: Pick<MethodRecord, 'parameters' | 'objection'> = {
  parameters: [{ name: 'order', meaning: 'the order, which is even', domain: wholeNumbers(2, 16), fallback: () => 8 }],
  objection: ({ order }) => (Number(order) % 2 === 0 ? undefined : 'The order of an extrapolation method is even.'),
};

export const extrapolation = family('Extrapolation', [
  {
    id: 'gbs',
    use: 'Gragg-Bulirsch-Stoer at a fixed order: an explicit pair of any even order, for any smooth problem.',
    source: 'Hairer, Norsett and Wanner 1993, section II.9',
    ...EVEN_ORDER,
    build: ({ order }: Numbers) => rkPair(gbsPair(order), ordersOf(order)),
  },
  {
    id: 'stormer-extrapolation',
    use: 'An explicit Nystrom pair of any even order, at about half the evaluations of gbs.',
    source: 'Hairer, Norsett and Wanner 1993, section II.14',
    ...EVEN_ORDER,
    build: ({ order }: Numbers) => nystromPair(stormerPair(order), ordersOf(order)),
  },
]);
