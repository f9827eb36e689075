export const NO_VECTOR = new Float64Array(0);

export function tabulate<T>(count: number, element: (index: number) => T): T[] {
  const elements: T[] = [];
  for (let index = 0; index < count; index++) elements.push(element(index));
  return elements;
}

/** NaN if an element is. */
export function maxNorm(x: Float64Array, length = x.length): number {
  let largest = 0;
  for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** The max norm of the difference of the first `length` elements. */
export function maxDistance(x: Float64Array, y: Float64Array, length = x.length): number {
  let largest = 0;
  for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(x[i] - y[i]));
  return largest;
}

export function dotProduct(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** Numbers in [0, 1) that follow no period: the fractional parts of i^2 times the golden ratio. */
export function scattered(index: number): number {
  return ((index + 1) * (((index + 1) * 0.6180339887498949) % 1)) % 1;
}
