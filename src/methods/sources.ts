/** A place in Structure-Preserving Algorithms for Oscillatory Differential Equations II. */
export function wuLiuShi(place: string): string {
  return `Wu, Liu and Shi 2015, ${place}`;
}

export const RECONSTRUCTED =
  'A reconstruction: the source only cites it. Family, stages and order are right; the coefficients are unconfirmed.';
