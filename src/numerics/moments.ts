import { phi } from './phi';

/**
 * The response of q'' + V q = P_j(z), from rest at z = 0, at z = 1:
 * position[j] is the integral of P_j(z) (1 - z) phi_1((1 - z)^2 V), and velocity[j] that of P_j(z) phi_0((1 - z)^2 V).
 */
export interface Moments<T> {
  readonly position: readonly T[];
  readonly velocity: readonly T[];
}

/** s_j = j_j(x) / x^j for the spherical Bessel functions j_j and w = x^2. These are entire in w. */
function reducedBessel(count: number, w: number, cosine: number, sinc: number): number[] {
  const s = new Array<number>(count).fill(0.5);
  if (w > count * count) {
    let [previous, current] = [cosine, sinc];
    for (let j = 0; j < count; j++) {
      s[j] = current;
      current = ((2 * j + 1) * current - previous) / w;
      previous = s[j];
    }
    return s;
  }
  // Miller's method: the recurrence s_(j-1) = (2j + 1) s_j - w s_(j+1) is stable downwards, from any start.
  let above = 0;
  let current = 1e-150;
  for (let j = count + 8 + Math.ceil(7 * Math.sqrt(Math.sqrt(Math.abs(w)))); j >= 0; j--) {
    if (j < count) s[j] = current;
    const below = (2 * j + 1) * current - w * above;
    above = current;
    current = below;
  }
  // Scale by s_(-1) = cos x or s_0 = sinc x, whichever is further from a zero.
  const scale = Math.abs(cosine) > 0.7 ? cosine / current : sinc / above;
  for (let j = 0; j < count; j++) s[j] *= scale;
  return s;
}

/** The first `count` moments of a scalar V of either sign, in closed form. */
export function scalarMoments(count: number, V: number): Moments<number> {
  const w = V / 4;
  const cosine = phi(0, w);
  const sinc = phi(1, w);
  // cosh overflows beyond this, and Miller's start would be far away.
  const position = w > -1e6 ? reducedBessel(count, w, cosine, sinc) : new Array<number>(count).fill(NaN);
  const velocity = position.slice();
  let power = 1;
  for (let j = 0; j < count; j++) {
    const bessel = Math.sqrt(2 * j + 1) * position[j] * power;
    const even = j % 2 === 0;
    position[j] = (bessel * (even ? sinc : -cosine)) / 2;
    velocity[j] = bessel * (even ? cosine : w * sinc);
    if (!even) power *= -w;
  }
  return { position, velocity };
}
