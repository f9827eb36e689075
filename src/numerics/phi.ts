export function factorial(n: number): number {
  let product = 1;
  for (let factor = 2; factor <= n; factor++) product *= factor;
  return product;
}

/** phi_k(V), the sum over j >= 0 of (-V)^j / (2j + k)!, for V of either sign. */
export function phi(k: number, V: number): number {
  const x = Math.sqrt(Math.abs(V));
  if (k === 0) return V >= 0 ? Math.cos(x) : Math.cosh(x);
  if (k === 1) return x === 0 ? 1 : (V > 0 ? Math.sin(x) : Math.sinh(x)) / x;
  if (k === 2) return phi(1, V / 4) ** 2 / 2;
  // The recurrence cancels for small V, and the series for large V.
  if (x > k) return (1 / factorial(k - 2) - phi(k - 2, V)) / V;
  let nested = 1;
  for (let j = 16 + k; j >= 1; j--) nested = 1 - (V * nested) / ((2 * j + k) * (2 * j + k - 1));
  return nested / factorial(k);
}
