/** In practice a few passes do. Stopping early leaves the matrix similar, only less well scaled. */
const MOST_PASSES = 100;

/**
 * Replaces a by D^-1 a D, so that each row weighs about as much as its column, and returns the diagonal of D
 * (Parlett and Reinsch 1969). It undoes a choice of units, and its powers of two round nothing.
 */
export function balance(a: Float64Array, n: number): Float64Array {
  const scales = new Float64Array(n).fill(1);
  for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let column = 0;
      let row = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        column += Math.abs(a[j * n + i]);
        row += Math.abs(a[i * n + j]);
      }
      // A coupling that goes one way only could be scaled to nothing. It is brought down to the diagonal's size.
      const diagonal = Math.abs(a[i * n + i]);
      let wanted = Math.sqrt(row) / Math.sqrt(column);
      if (column === 0) wanted = Math.max(1, row / diagonal);
      else if (row === 0) wanted = Math.min(1, diagonal / column);
      const factor = 2 ** Math.round(Math.log2(wanted));
      if (!(factor > 0 && column * factor + row / factor < 0.95 * (column + row))) continue;
      changed = true;
      scales[i] *= factor;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        a[j * n + i] *= factor;
        a[i * n + j] /= factor;
      }
    }
  }
  return scales;
}

/** Divides by the power of two nearest to the largest entry, so that squares do not overflow, and returns that. */
export function normalise(a: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < a.length; at++) largest = Math.max(largest, Math.abs(a[at]));
  const unit = largest === 0 ? 1 : 2 ** Math.floor(Math.log2(largest));
  for (let at = 0; at < a.length; at++) a[at] /= unit;
  return unit;
}
