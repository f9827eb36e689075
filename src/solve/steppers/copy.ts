/** Up to this length a loop is done before `set` has begun. */
const SHORT = 16;

/** Copies a vector into another, from an index on. */
export function copyInto(to: Float64Array, from: Float64Array, at = 0): void {
  if (from.length > SHORT) to.set(from, at);
  else for (let i = 0; i < from.length; i++) to[at + i] = from[i];
}
