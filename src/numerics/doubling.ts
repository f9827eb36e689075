import type { Matrix } from 'ml-matrix';
import { type Coefficient, combine, normOf, plus, times } from './coefficient';
import { restriction } from './legendre';
import type { Moments } from './moments';
import { factorial } from './phi';
import { tabulate } from './vector';

/** phi_0 and the Legendre moments of a matrix. Every other phi function is a sum of these. */
export interface MatrixFunctions extends Moments<Coefficient> {
  readonly cosine: Coefficient;
}

/** Enough for a matrix of norm 1. */
const SERIES_TERMS = 13;

/** The integral over [0, 1] of P_j(z) z^e / e!. */
export function powerMoment(j: number, e: number): number {
  return e < j ? 0 : (Math.sqrt(2 * j + 1) * factorial(e)) / (factorial(e + 1 + j) * factorial(e - j));
}

/** Any square V, be it singular, unsymmetric or defective: sum the series at V / 4^n, then join half steps n times. */
export function matrixFunctions(count: number, V: Matrix): MatrixFunctions {
  const norm = normOf(V);
  const doublings = Number.isFinite(norm) ? Math.max(0, Math.ceil(Math.log2(norm) / 2)) : 0;
  const minusW = times(-(0.25 ** doublings), V);
  const powers: Coefficient[] = [1];
  while (powers.length < SERIES_TERMS) powers.push(times(minusW, powers[powers.length - 1]));
  const series = (parity: number): Coefficient[] =>
    tabulate(count, (j) =>
      combine(
        tabulate(SERIES_TERMS, (l) => (-1) ** j * powerMoment(j, 2 * l + parity)),
        powers,
      ),
    );
  let position = series(1);
  let velocity = series(0);

  // The flow is [A B; G D]. Although D = A and G = -W B in theory, using that is unstable for a wide spectrum.
  let A = plus(1, times(minusW, position[0]));
  let B = velocity[0];
  let G = times(minusW, B);
  let D = A;
  const firstHalf = restriction(count, 1 / 2);
  const secondHalf = firstHalf.map((row, j) => row.map((entry, m) => (-1) ** (j + m) * entry));
  for (let level = 0; level < doublings; level++) {
    const a = firstHalf.map((row) => combine(row, position));
    const b = firstHalf.map((row) => combine(row, velocity));
    const joined = (left: Coefficient, right: Coefficient, own: Coefficient[], scale: number): Coefficient[] =>
      secondHalf.map((row, j) => times(scale, plus(times(left, a[j]), times(right, b[j]), combine(row, own))));
    [position, velocity] = [joined(A, B, position, 1 / 4), joined(G, D, velocity, 1 / 2)];
    [A, B, G, D] = [
      plus(times(A, A), times(B, G)),
      times(1 / 2, plus(times(A, B), times(B, D))),
      times(2, plus(times(G, A), times(D, G))),
      plus(times(G, B), times(D, D)),
    ];
  }
  return { cosine: A, position, velocity };
}
