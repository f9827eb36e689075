// Arrays that generated code reads at a place which varies with the time. It knows each by a number.

const arrays = new Map<number, Float64Array>();
const forget = new FinalizationRegistry<number>((handle) => arrays.delete(handle));
let handles = 0;

/** The number of an array, for as long as its owner lives. */
export function handleFor(owner: object, values: Float64Array): number {
  arrays.set(++handles, values);
  forget.register(owner, handles);
  return handles;
}

export function arrayOf(handle: number): Float64Array {
  return arrays.get(handle)!;
}

export function entryOf(handle: number, index: number): number {
  return arrayOf(handle)[index] ?? NaN;
}

/** How many of the ascending values are not above x. */
export function intervalAt(handle: number, x: number): number {
  const values = arrayOf(handle);
  let [below, above] = [0, values.length];
  while (below < above) {
    const middle = (below + above) >>> 1;
    if (values[middle] <= x) below = middle + 1;
    else above = middle;
  }
  return below;
}
