/** The gamma function on [1, 2], from Stirling's series at an argument shifted to where it has converged. */
function gamma(x: number): number {
  const shift = 12;
  const z = x + shift;
  const series = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
  const correction = series.reduceRight((sum, term) => sum / (z * z) + term, 0) / z;
  let value = Math.sqrt(2 * Math.PI) * z ** (z - 0.5) * Math.exp(-z) * Math.exp(correction);
  for (let k = 0; k < shift; k++) value /= x + k;
  return value;
}

/** Hankel's expansion, for x well above the square of the order. */
function besselFarOut(order: number, x: number): number {
  const parts = [1, 0];
  for (let k = 1, term = 1; k < 60 && Math.abs(term) > 1e-18; k++) {
    term *= (4 * order * order - (2 * k - 1) ** 2) / (8 * k * x);
    parts[k % 2] += k % 4 < 2 ? term : -term;
  }
  // Expanding cos(x - phase) keeps the rounding of a large x out of the angle.
  const phase = (order / 2 + 0.25) * Math.PI;
  const cosine = Math.cos(x) * Math.cos(phase) + Math.sin(x) * Math.sin(phase);
  const sine = Math.sin(x) * Math.cos(phase) - Math.cos(x) * Math.sin(phase);
  return Math.sqrt(2 / (Math.PI * x)) * (parts[0] * cosine - parts[1] * sine);
}

/** Miller's downward recurrence, scaled by Neumann's series for (x/2)^fraction. */
function besselByRecurrence(order: number, x: number): number {
  const whole = Math.floor(order);
  const fraction = order - whole;
  const reach = Math.max(whole, x);
  const top = 2 * Math.ceil((reach + 20 + 12 * Math.cbrt(reach)) / 2);
  let [above, current, wanted, series] = [0, 1, 0, 0];
  for (let n = top; n >= Math.min(whole, 0); n--) {
    if (n === whole) wanted = current;
    if (n > 0 && n % 2 === 0) series = (fraction + n) * current + (series * (fraction + n / 2)) / (n / 2 + 1);
    if (n === 0) series += current;
    [above, current] = [current, ((2 * (fraction + n)) / x) * current - above];
    if (n > 0 && Math.abs(current) > 1e100) {
      const scale = 1 / Math.abs(current);
      [above, current, wanted, series] = [above * scale, current * scale, wanted * scale, series * scale];
    }
  }
  return (wanted / series) * (fraction === 0 ? 1 : (x / 2) ** fraction / gamma(1 + fraction));
}

const HIGHEST_BESSEL_ORDER = 1000;

/** The Bessel function of the first kind, for real orders up to 1000 in size. */
export function besselJ(order: number, x: number): number {
  if (!(Math.abs(order) <= HIGHEST_BESSEL_ORDER) || !Number.isFinite(x)) return NaN;
  if (Number.isInteger(order) && (order < 0 || x < 0)) {
    const flips = order % 2 !== 0 && order < 0 !== x < 0;
    return (flips ? -1 : 1) * besselJ(Math.abs(order), Math.abs(x));
  }
  if (x < 0) return NaN;
  if (x < 1e-150) return order < 0 ? Infinity : order === 0 ? 1 : 0;
  return x > 25 + (order * order) / 2 ? besselFarOut(order, x) : besselByRecurrence(order, x);
}

export interface JacobiValues {
  readonly sn: number;
  readonly cn: number;
  readonly dn: number;
}

/** Jacobi's elliptic functions with the parameter m = k^2, by the arithmetic-geometric mean. */
export function jacobi(u: number, m: number): JacobiValues {
  if (!Number.isFinite(m)) return { sn: NaN, cn: NaN, dn: NaN };
  if (m === 1) return { sn: Math.tanh(u), cn: 1 / Math.cosh(u), dn: 1 / Math.cosh(u) };
  if (m > 1) {
    const { sn, cn, dn } = jacobi(u * Math.sqrt(m), 1 / m);
    return { sn: sn / Math.sqrt(m), cn: dn, dn: cn };
  }
  const ratios: number[] = [];
  let [a, b] = [1, Math.sqrt(1 - m)];
  while (Math.abs(a - b) > 4 * Number.EPSILON * a) {
    ratios.push((a - b) / (a + b));
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  const amplitude = ratios.reduceRight(
    (angle, ratio) => (angle + Math.asin(ratio * Math.sin(angle))) / 2,
    2 ** ratios.length * ((a + b) / 2) * u,
  );
  const [sn, cn] = [Math.sin(amplitude), Math.cos(amplitude)];
  return { sn, cn, dn: Math.sqrt(cn * cn + (1 - m) * sn * sn) };
}

/** The E with E - e sin E = M, for an ellipse: 0 <= e < 1. */
export function eccentricAnomaly(mean: number, e: number): number {
  if (!(e >= 0 && e < 1)) return NaN;
  const turns = 2 * Math.PI * Math.round(mean / (2 * Math.PI));
  const target = Math.abs(mean - turns);
  // The equation is convex on [0, pi], so from above Newton's iterates fall until rounding stops them.
  let anomaly = Math.min(Math.PI, target + e, target / (1 - e));
  for (let count = 0; count < 100; count++) {
    const next = anomaly - (anomaly - e * Math.sin(anomaly) - target) / (1 - e * Math.cos(anomaly));
    if (!(next < anomaly)) break;
    anomaly = next;
  }
  return turns + Math.sign(mean - turns) * anomaly;
}

/** By the series of Abramowitz and Stegun 7.1.6, whose terms are all positive. From 6 on, erf is 1 to rounding. */
export function erf(x: number): number {
  if (!(Math.abs(x) < 6)) return Math.sign(x);
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) sum += term *= (2 * x * x) / (2 * n + 1);
  return Math.max(-1, Math.min(1, (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum));
}
