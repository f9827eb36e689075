import { tabulate } from '../../numerics/vector';
import { asClassical, splitting } from '../builders';
import { family, type Scheme } from '../method';
import { type Numbers, wholeNumbers } from '../parameter';

/**
 * A step is q += drifts[0] h q', then q' += kicks[0] h f, and so on in turn. It ends with a drift, so there is one more
 * of those. If the outer drifts are 0, the last force of a step is the first of the next.
 */
export interface Splitting {
  readonly drifts: readonly number[];
  readonly kicks: readonly number[];
}

const sum = (weights: readonly number[]): number => weights.reduce((total, weight) => total + weight, 0);

/** The palindrome of this length that begins so and sums to 1. Papers leave its middle to be found this way. */
function palindrome(beginning: readonly number[], length: number): number[] {
  const middle = length - 2 * beginning.length;
  return [...beginning, ...tabulate(middle, () => (1 - 2 * sum(beginning)) / middle), ...beginning.toReversed()];
}

function symmetric(count: number, drifts: readonly number[], kicks: readonly number[]): Splitting {
  return { drifts: palindrome(drifts, count + 1), kicks: palindrome(kicks, count) };
}

/** Velocity Verlet with steps of these parts of h in turn. */
function composition(beginning: readonly number[]): Splitting {
  const drifts = [0, ...palindrome(beginning, 2 * beginning.length + 1), 0];
  return { drifts, kicks: drifts.slice(1).map((drift, i) => (drifts[i] + drift) / 2) };
}

export const SRKN6B = symmetric(
  7,
  [0, 0.245298957184271, 0.60487266571108],
  [0.0829844064174052, 0.396309801498368, -0.0390563049223486],
);

export const SRKN11B = symmetric(
  12,
  [0, 0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075, 0.357208872795928],
  [0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807, -0.0115113874206879],
);

export const SRKN14A = symmetric(
  14,
  [
    0.0378593198406116, 0.102635633102435, -0.0258678882665587, 0.314241403071447, -0.130144459517415,
    0.106417700369543, -0.00879424312851058,
  ],
  [
    0.09171915262446165, 0.183983170005006, -0.05653436583288827, 0.004914688774712854, 0.143761127168358,
    0.328567693746804,
  ],
);

export const SRKN19A = symmetric(
  19,
  [
    0.0505805, 0.149999, -0.055179551077161555, 0.42375589883533793, -0.21349535358465904, -0.06807697745740326,
    0.22791705697401343, -0.2353736193810589, 0.387413869179878,
  ],
  [
    0.12947860656053672, 0.22225726009267113, -0.05775148933251472, -0.05783122621039249, 0.10308729743717536,
    -0.14081961255409076, 0.023446260349282627, 0.1348545173566841, 0.02879738210737793,
  ],
);

/** By order. That of order 4 is the triple jump; the others are Yoshida's solutions A and D. */
const YOSHIDA: Readonly<Record<number, Splitting>> = {
  4: composition([1 / (2 - Math.cbrt(2))]),
  6: composition([0.7845136104775573, 0.23557321335935813, -1.177679984178871]),
  8: composition([
    0.91484424622974, 0.253693336566229, -1.44485223686048, -0.158240635368243, 1.93813913762276, -1.96061023297549,
    0.102799849391985,
  ]),
};

function symmetricScheme(order: number, { drifts, kicks }: Splitting): Scheme {
  // The second half mirrors the first, so that a last node is exactly 1.
  const c = kicks.map((_, i) => (2 * i < kicks.length ? sum(drifts.slice(0, i + 1)) : 1 - sum(drifts.slice(i + 1))));
  return { order, properties: ['symplectic', 'symmetric'], ...asClassical(splitting({ c, d: kicks })) };
}

export const splittings = family('Compositions and optimised splittings', [
  {
    id: 'yoshida',
    use: 'The classical compositions of verlet, of 3, 7 and 15 steps; the splittings below are far more accurate.',
    source: 'Yoshida 1990, with solution A for order 6 and D for order 8',
    parameters: [{ name: 'order', meaning: 'the order, which is even', domain: wholeNumbers(4, 8), fallback: () => 4 }],
    objection: ({ order }) => (Number(order) in YOSHIDA ? undefined : "Yoshida's methods have order 4, 6 or 8."),
    build: ({ order }: Numbers) => symmetricScheme(order, YOSHIDA[order]),
  },
  {
    id: 'srkn6b',
    use: 'Long runs of orbits and lattices at order 4, with six evaluations a step and a very small error constant.',
    source: 'Blanes and Moan 2002, SRKN6b',
    build: () => symmetricScheme(4, SRKN6B),
  },
  {
    id: 'srkn11b',
    use: 'Long and accurate runs at order 6, with eleven evaluations a step.',
    source: 'Blanes and Moan 2002, SRKN11b',
    build: () => symmetricScheme(6, SRKN11B),
  },
  {
    id: 'srkn14a',
    use: 'As srkn11b, with fourteen evaluations a step and a smaller error.',
    source: 'Blanes and Moan 2002, SRKN14a',
    build: () => symmetricScheme(6, SRKN14A),
  },
  {
    id: 'srkn19a',
    use: 'Long runs near the limit of double precision, at order 8 with nineteen evaluations a step.',
    source: 'Blanes, Casas and Escorihuela-Tomas 2022, A19',
    build: () => symmetricScheme(8, SRKN19A),
  },
]);
