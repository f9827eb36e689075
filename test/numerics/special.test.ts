import { expect, test } from 'vitest';
import { besselJ, eccentricAnomaly, jacobi } from '../../src/numerics/special';

const ARGUMENTS = [1e-3, 0.5, 3, 12.3, 24.9, 31, 80, 700];

test.each([0, 1, 2, 5, -3, 40])("J of order %i is Bessel's integral", (order) => {
  for (const x of [...ARGUMENTS, 0, -2]) {
    // The trapezoidal rule is exact to rounding on a periodic integrand with this many points.
    const points = 2048;
    let sum = 0;
    for (let k = 0; k < points; k++)
      sum += Math.cos((2 * Math.PI * order * k) / points - x * Math.sin((2 * Math.PI * k) / points));
    expect(Math.abs(besselJ(order, x) - sum / points)).toBeLessThan(2e-14);
  }
});

test('J of half orders is elementary', () => {
  for (const x of ARGUMENTS.slice(1)) {
    const scale = Math.sqrt(2 / (Math.PI * x));
    expect(besselJ(0.5, x)).toBeCloseTo(scale * Math.sin(x), 13);
    expect(besselJ(-0.5, x)).toBeCloseTo(scale * Math.cos(x), 13);
    expect(besselJ(1.5, x)).toBeCloseTo(scale * (Math.sin(x) / x - Math.cos(x)), 13);
    expect(besselJ(-1.5, x)).toBeCloseTo(-scale * (Math.cos(x) / x + Math.sin(x)), 13);
  }
});

test('J keeps its relative accuracy where it is tiny', () => {
  expect(besselJ(3, 1e-20) / (5e-21 ** 3 / 6)).toBeCloseTo(1, 13);
});

test.each([-3, 0, 9e-6, 0.5, 0.999, 1, 2.5])("Jacobi's functions with m = %f solve their equations", (m) => {
  const rate = ([s, c, d]) => [c * d, -s * d, -m * s * c];
  const ahead = (y, h, k) => y.map((value, i) => value + h * k[i]);
  let y = [0, 1, 1];
  for (let step = 0, h = 3 / 20000; step < 20000; step++) {
    const a = rate(y);
    const b = rate(ahead(y, h / 2, a));
    const c = rate(ahead(y, h / 2, b));
    const d = rate(ahead(y, h, c));
    y = y.map((value, i) => value + (h * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
  }
  const { sn, cn, dn } = jacobi(3, m);
  [sn, cn, dn].forEach((value, i) => expect(value).toBeCloseTo(y[i], 12));
});

test("the eccentric anomaly solves Kepler's equation", () => {
  for (const e of [0, 0.3, 0.99, 0.999999]) {
    for (const mean of [0, 1e-9, 0.1, -2, Math.PI, 7, 600]) {
      const anomaly = eccentricAnomaly(mean, e);
      expect(Math.abs(anomaly - e * Math.sin(anomaly) - mean)).toBeLessThanOrEqual(1e-15 * Math.abs(anomaly));
    }
  }
  expect(eccentricAnomaly(1, 1.5)).toBeNaN();
});
