import { exponentialMoments } from '../../../numerics/exponential-moments';
import { lagrangeValue } from '../../../numerics/lagrange';
import { gaussRule, legendreValues } from '../../../numerics/legendre';
import { remember } from '../../../numerics/memo';

const expansions = new Map<number, Float64Array[]>();

/** For each node c and for 1, row by row: the Legendre terms over [0, c] of each Lagrange polynomial, times c. */
function expansionsOf(k: number): Float64Array[] {
  return remember(expansions, k, () => {
    const { nodes, weights } = gaussRule(k);
    const legendre = nodes.map((x) => legendreValues(k, x));
    const termOf = (c: number, j: number, degree: number): number =>
      nodes.reduce((sum, x, l) => sum + c * weights[l] * lagrangeValue(nodes, j, c * x) * legendre[l][degree], 0);
    return [...nodes, 1].map((c) => new Float64Array(k * k).map((_, at) => termOf(c, Math.floor(at / k), at % k)));
  });
}

/**
 * The coefficients of exponential collocation at k Gauss nodes (Hochbruck and Ostermann 2010, section 2.2), laid out
 * as `ExponentialProgram.weights`: exp(c h lambda), and h times the integrals of exp((c - x) h lambda) l_j(x).
 */
export function exponentialWeights(symbol: Float64Array, k: number, step: number, points: number): Float64Array {
  const all = symbol.length;
  const table = new Float64Array((k + 1) * (k + 1) * all);
  const moments = new Float64Array(2 * k);
  [...gaussRule(k).nodes, 1].forEach((c, i) => {
    const terms = expansionsOf(k)[i];
    for (let wave = 0, at = i * (k + 1) * all; wave < all; wave += 2, at += 2) {
      const re = c * step * symbol[wave];
      const im = c * step * symbol[wave + 1];
      table[at] = Math.exp(re) * Math.cos(im);
      table[at + 1] = Math.exp(re) * Math.sin(im);
      exponentialMoments(re, im, moments);
      for (let j = 0; j < k; j++) {
        let real = 0;
        let imaginary = 0;
        for (let degree = 0; degree < k; degree++) {
          real += terms[j * k + degree] * moments[2 * degree];
          imaginary += terms[j * k + degree] * moments[2 * degree + 1];
        }
        table[at + (j + 1) * all] = (step * real) / points;
        table[at + (j + 1) * all + 1] = (step * imaginary) / points;
      }
    }
  });
  return table;
}
