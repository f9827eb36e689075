import { factorial } from '../../numerics/phi';
import { tabulate } from '../../numerics/vector';
import { rk } from '../builders';
import { fitAt } from '../fitting';
import { family, type Scheme } from '../method';
import { numbers, type Numbers, type Parameter } from '../parameter';

const { S, sinc } = fitAt(1);

// A step adds the increment of A cos t + B exp(-alpha t) - Q t, whose constants come from derivatives of y.

const SERIES = tabulate(20, (j) => 1 / factorial(j + 2));
const UNITS = tabulate(4, (k) => tabulate(4, (j) => Number(j === k)));

/** (exp(x) - 1 - x) / x^2. */
function exponentialRest(x: number): number {
  if (Math.abs(x) >= 1) return (Math.expm1(x) - x) / (x * x);
  return SERIES.reduceRight((sum, term) => sum * x + term);
}

/** Which derivatives fix the cosine: y'' with its phase at t = 0, y''' likewise, or both with a free phase. */
type Matching = 'cosine' | 'sine' | 'both';

/** The increment over the length s, as the weights of y' to y''''. */
function increment(matching: Matching, alpha: number, t: number, s: number): number[] {
  const [rest, S2, S3, tangent] = [exponentialRest(-alpha * s), S(2, s), S(3, s), Math.tan(t)];
  return UNITS.map(([d1, d2, d3, d4]) => {
    const decaying = (d2 + d4) / (1 + alpha * alpha);
    const [cosine, sine] = [decaying - d2, d3 + alpha * decaying];
    const P = matching === 'sine' ? sine / tangent : cosine;
    const W = matching === 'cosine' ? cosine * tangent : sine;
    return s * (d1 + s * (decaying * rest - P * S2 + s * W * S3));
  });
}

const POLES = { cosine: Math.PI / 2, sine: 0, both: undefined };

/** `length` replaces h in the increment of a nonstandard scheme, which is also multiplied by sinc(alpha h). */
function interpolating(order: number, matching: Matching, alpha: number, length?: (h: number) => number): Scheme {
  const weights = (t: number, h: number): number[] => {
    const factor = (length ? sinc(alpha * h) : 1) / h;
    return increment(matching, alpha, t, length?.(h) ?? h).map((weight) => factor * weight);
  };
  return {
    order,
    properties: [],
    procedure: { kind: 'taylor', weights, poleAt: POLES[matching] },
    ...rk({ c: [0], a: [[]], b: [1] }),
  };
}

function real(name: string, meaning: string, fallback: number): Parameter {
  return { name, meaning, domain: numbers(-1000, 1000), fallback: () => fallback };
}

const ALPHA = real('alpha', 'the rate of the exponential', 1);

const REPAIR = 'A repair: as printed the scheme does not converge.';
const equation = (number: string): string => `Obayomi, Ayinde and Ogunmiloro 2019, equation ${number}`;

export const obayomi = family('Trigonometric interpolation (Obayomi)', [
  {
    id: 'obayomi4',
    use: 'Exact for sums of 1, t, cos t, sin t and exp(-alpha t); the one to use of this family.',
    source: 'After Obayomi, Ayinde and Ogunmiloro 2019, equations 2 to 5',
    caveat: "An addition, not the paper's scheme: the phase of the cosine is free, and four derivatives are matched.",
    parameters: [ALPHA],
    build: ({ alpha }: Numbers) => interpolating(4, 'both', alpha),
  },
  {
    id: 'obayomi-std',
    use: "To study the paper's scheme, between two zeros of cos t.",
    source: equation('53'),
    caveat: REPAIR,
    parameters: [ALPHA],
    build: ({ alpha }: Numbers) => interpolating(2, 'cosine', alpha),
  },
  {
    id: 'obayomi-h',
    use: 'To study the nonstandard variant with the factor sinc(alpha h).',
    source: equation('54'),
    caveat: REPAIR,
    parameters: [ALPHA],
    build: ({ alpha }: Numbers) => interpolating(2, 'cosine', alpha, (h) => h),
  },
  {
    id: 'obayomi-sin',
    use: 'To study the nonstandard variant with the step sin(r h)/r.',
    source: equation('55'),
    caveat: REPAIR,
    parameters: [ALPHA, real('r', 'the frequency in the step', 1)],
    build: ({ alpha, r }: Numbers) => interpolating(2, 'cosine', alpha, (h) => h * sinc(r * h)),
  },
  {
    id: 'obayomi-exp',
    use: 'To study the nonstandard variant with the step (exp(lambda h) - 1)/lambda.',
    source: equation('56'),
    caveat: REPAIR,
    parameters: [ALPHA, real('lambda', 'the rate in the step', 0.26)],
    build: ({ alpha, lambda }: Numbers) =>
      interpolating(lambda === 0 ? 2 : 1, 'cosine', alpha, (h) => h + lambda * h * h * exponentialRest(lambda * h)),
  },
  {
    id: 'obayomi-alt',
    use: "To study the paper's second formula, between two zeros of sin t; it cannot start at t = 0.",
    source: equation('21'),
    caveat: REPAIR,
    parameters: [ALPHA],
    build: ({ alpha }: Numbers) => interpolating(1, 'sine', alpha),
  },
]);
