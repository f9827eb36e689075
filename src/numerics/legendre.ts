import { remember } from './memo';
import { tabulate } from './vector';

// P_j are the Legendre polynomials that are orthonormal on [0, 1]: P_0 = 1, P_1 = sqrt(3) (2x - 1).

export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The coefficient of the recurrence x P_j = beta_(j+1) P_(j+1) + P_j / 2 + beta_j P_(j-1). */
function beta(j: number): number {
  return j === 0 ? 0 : j / (2 * Math.sqrt(4 * j * j - 1));
}

/** P_0(x) .. P_(count-1)(x). */
export function legendreValues(count: number, x: number): number[] {
  const u = 2 * x - 1;
  let [previous, current] = [0, 1];
  return tabulate(count, (j) => {
    const value = Math.sqrt(2 * j + 1) * current;
    [previous, current] = [current, ((2 * j + 1) * u * current - j * previous) / (j + 1)];
    return value;
  });
}

/** The integrals of P_0 .. P_(count-1) over [0, x]. */
export function legendreIntegrals(count: number, x: number): number[] {
  const P = legendreValues(count + 1, x);
  return tabulate(count, (j) => (j === 0 ? x : (beta(j + 1) / (j + 1)) * P[j + 1] - (beta(j) / j) * P[j - 1]));
}

/** The classical Leg_n and its derivative, inside (-1, 1). */
function classical(n: number, u: number): { value: number; slope: number } {
  let [previous, value] = [0, 1];
  for (let j = 0; j < n; j++) [previous, value] = [value, ((2 * j + 1) * u * value - j * previous) / (j + 1)];
  return { value, slope: (n * (previous - u * value)) / ((1 - u) * (1 + u)) };
}

function polish(guess: number, correction: (u: number) => number): number {
  let u = guess;
  for (let round = 0; round < 12; round++) u -= correction(u);
  return u;
}

const gaussRules = new Map<number, QuadratureRule>();

/** The n-point Gauss rule on [0, 1], exact to degree 2n - 1. Nodes ascend. */
export function gaussRule(n: number): QuadratureRule {
  return remember(gaussRules, n, () => {
    const roots = tabulate(n, (i) =>
      polish(-Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), (u) => {
        const { value, slope } = classical(n, u);
        return value / slope;
      }),
    );
    return {
      nodes: roots.map((u) => (1 + u) / 2),
      weights: roots.map((u) => 1 / ((1 - u) * (1 + u) * classical(n, u).slope ** 2)),
    };
  });
}

/** The n-point Radau rule on [0, 1] whose last node is 1, exact to degree 2n - 2. */
export function radauRule(n: number): QuadratureRule {
  const inner = tabulate(n - 1, (i) =>
    polish(Math.cos((2 * Math.PI * (n - 1 - i)) / (2 * n - 1)), (u) => {
      const [upper, lower] = [classical(n, u), classical(n - 1, u)];
      const value = upper.value - lower.value;
      // The last term divides out the known root u = 1.
      return value / (upper.slope - lower.slope - value / (u - 1));
    }),
  );
  return {
    nodes: [...inner.map((u) => (1 + u) / 2), 1],
    weights: [...inner.map((u) => (1 + u) / (2 * (n * classical(n - 1, u).value) ** 2)), 1 / (n * n)],
  };
}

/** The lower triangle T with P_j(c z) = sum over m <= j of T[j][m] P_m(z). */
export function restriction(count: number, c: number): number[][] {
  const T = [[1]];
  for (let j = 0; j + 1 < count; j++) {
    const at = (m: number): number => (m >= 0 && m <= j ? T[j][m] : 0);
    T.push(
      tabulate(j + 2, (m) => {
        const timesZ = beta(m) * at(m - 1) + at(m) / 2 + beta(m + 1) * at(m + 1);
        return (c * timesZ - at(m) / 2 - (m < j ? beta(j) * T[j - 1][m] : 0)) / beta(j + 1);
      }),
    );
  }
  return T;
}
