import { infinityNorm, product } from '../../numerics/dense';
import { radauRule } from '../../numerics/legendre';
import { once } from '../../numerics/memo';
import { block, solveInPlace } from '../../numerics/small-systems';
import { tabulate } from '../../numerics/vector';
import { gauss, type StageRule, stageRule, STAGES } from './mesh';

let scratch = new Float64Array(0);

/**
 * One step of an implicit Runge-Kutta method on z' = J z + forcing. It gives the stages and then the end, each as n
 * rows: the multiples of the start, and then the response to each forcing. `forced` is the right-hand side that a
 * forcing adds to one component of a stage, or of the end, whose row of the tableau it is given.
 */
export function linearStep(
  { rows }: StageRule,
  jacobians: readonly Float64Array[],
  h: number,
  forcings = 0,
  forced?: (row: Float64Array, stage: number, component: number, forcing: number) => number,
): Float64Array {
  const [stages, n] = [rows.length - 1, Math.sqrt(jacobians[0].length)];
  const [size, columns] = [stages * n, n + forcings];
  const width = size + columns;
  if (scratch.length !== (size + n) * width) scratch = new Float64Array((size + n) * width);
  const a = scratch;
  for (let l = 0; l <= stages; l++) {
    const row = rows[l];
    for (let i = 0; i < n; i++) {
      const at = (l * n + i) * width;
      for (let k = 0; k < stages; k++)
        for (let c = 0; c < n; c++) a[at + k * n + c] = -h * row[k] * jacobians[k][i * n + c];
      if (l < stages) a[at + l * n + i] += 1;
      for (let c = 0; c < n; c++) a[at + size + c] = Number(c === i);
      for (let c = 0; c < forcings; c++) a[at + size + n + c] = forced!(row, l, i, c);
    }
  }
  solveInPlace(a, size, width);
  for (let at = size * width; at < a.length; at += width) {
    for (let k = 0; k < size; k++) for (let c = size; c < width; c++) a[at + c] -= a[at + k] * a[k * width + c];
  }
  return block(a, width, [0, size + n], [size, width]);
}

/** Up to this product of a step and a rate, a method of six stages has an error near 1e-10. */
export const RESOLVED = 1.6;
const radau = once(() => stageRule(radauRule(STAGES)));

/** A bound on the eigenvalues that bad scaling harms less than it does the norm. */
export function fastestRate(jacobian: Float64Array): number {
  const n = Math.sqrt(jacobian.length);
  return Math.sqrt(infinityNorm(product(jacobian, jacobian, n), n));
}

/**
 * The transfer matrices of z' = J(s) z over the equal parts of an interval, as many as its rate calls for and `most`
 * allows. Gauss steps would not damp what they do not resolve, so such parts take Radau's.
 */
export function transfersOver(
  jacobianAt: (s: number) => Float64Array,
  from: number,
  length: number,
  rate: number,
  most: number,
): Float64Array[] {
  const wanted = Math.max(1, Math.ceil((Math.abs(length) * rate) / RESOLVED));
  const [count, rule] = wanted <= most ? [wanted, gauss()] : [Math.min(most, 4), radau()];
  const h = length / count;
  return tabulate(count, (part) => {
    const jacobians = rule.nodes.map((c) => jacobianAt(from + (part + c) * h));
    return linearStep(rule, jacobians, h).slice(-jacobians[0].length);
  });
}
