/** Beyond this size the recurrence is stable upwards, for the dozen terms that are ever asked for. */
const UPWARDS = 24;

/**
 * The integrals over [0, 1] of exp(w (1 - x)) P_j(x), for the orthonormal Legendre polynomials and a complex w, as
 * re, im, re, im. They are (-1)^j sqrt(2j + 1) u_j, where u_j = e^z i_j(z) for the modified spherical Bessel functions
 * and z = w/2, and u_(j-1) - u_(j+1) = (2j + 1) u_j / z (Abramowitz and Stegun 1964, 10.2.18).
 */
export function exponentialMoments(re: number, im: number, out: Float64Array): void {
  const count = out.length / 2;
  const [x, y] = [re / 2, im / 2];
  const square = x * x + y * y;
  out.fill(0)[0] = 1;
  if (square < 1e-200) return;
  const [ix, iy] = [x / square, -y / square];
  // e^w - 1, without its cancellation.
  const [a, b] = [Math.expm1(re) * Math.cos(im) - 2 * Math.sin(y) ** 2, Math.exp(re) * Math.sin(im)];
  let [uRe, uIm] = [(a * ix - b * iy) / 2, (a * iy + b * ix) / 2];
  let [vRe, vIm] = [uRe + ix, uIm + iy];
  const isUpwards = square > UPWARDS ** 2;
  if (!isUpwards) {
    // The ratios u_j / u_(j-1), by their continued fraction.
    let [rRe, rIm] = [0, 0];
    for (let j = count + 12 + Math.ceil(Math.sqrt(square)); j >= 0; j--) {
      const dRe = 2 * j + 1 + x * rRe - y * rIm;
      const dIm = x * rIm + y * rRe;
      const norm = dRe * dRe + dIm * dIm;
      rRe = (x * dRe + y * dIm) / norm;
      rIm = (y * dRe - x * dIm) / norm;
      if (j >= count) continue;
      out[2 * j] = rRe;
      out[2 * j + 1] = rIm;
    }
    // Near a zero of u_0 its ratio to u_1 has no digits, but the product of two ratios has.
    if (square > 1 && Math.abs(vRe) + Math.abs(vIm) > Math.abs(uRe) + Math.abs(uIm))
      [uRe, uIm] = [vRe * rRe - vIm * rIm, vRe * rIm + vIm * rRe];
  }
  for (let j = 0; j < count; j++) {
    const factor = (j % 2 === 0 ? 1 : -1) * Math.sqrt(2 * j + 1);
    const rRe = j + 1 < count ? out[2 * j + 2] : 0;
    const rIm = j + 1 < count ? out[2 * j + 3] : 0;
    const nextRe = isUpwards ? vRe - (2 * j + 1) * (uRe * ix - uIm * iy) : uRe * rRe - uIm * rIm;
    const nextIm = isUpwards ? vIm - (2 * j + 1) * (uRe * iy + uIm * ix) : uRe * rIm + uIm * rRe;
    out[2 * j] = factor * uRe;
    out[2 * j + 1] = factor * uIm;
    vRe = uRe;
    vIm = uIm;
    uRe = nextRe;
    uIm = nextIm;
  }
}
