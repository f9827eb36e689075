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

export function dotProduct(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Numbers in [0, 1) that follow no period: the fractional parts of i^2 times the golden ratio. */
export function scattered(index: number): number {
  return ((index + 1) * (((index + 1) * GOLDEN) % 1)) % 1;
}

/** Up to `count` of the indices below `size`, from the middles of equal parts. */
export function evenlySpread(count: number, size: number): number[] {
  const parts = Math.min(count, size);
  return tabulate(parts, (part) => Math.floor(((part + 0.5) * size) / parts));
}

export function swap(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}

export function volumeOf(lengths: readonly number[]): number {
  return lengths.reduce((volume, length) => volume * length, 1);
}
