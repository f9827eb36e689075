import { remember } from '../../numerics/memo';
import { type Basis, type ModeTransform, tableIndex, tabulateScalars } from './basis';

/** The basis of an M with these eigenvalues, one for each mode. Without a transform, M is diagonal. */
export function modalBasis(eigenvalueOfMode: Float64Array, transform?: ModeTransform): Basis {
  const size = eigenvalueOfMode.length;
  const eigenvalues: number[] = [];
  const slots = new Map<number, number>();
  const slotOf = new Int32Array(size);
  let largest = 0;
  eigenvalueOfMode.forEach((value, mode) => {
    slotOf[mode] = remember(slots, value, () => eigenvalues.push(value) - 1);
    largest = Math.max(largest, Math.abs(value));
  });
  return {
    kind: 'modes',
    size,
    modes: { eigenvalues, slotOf },
    transform,
    topFrequency: Math.sqrt(largest),
    tabulate: (step, inputs, rowsAt) =>
      tabulateScalars(
        eigenvalues.map((value) => step * step * value),
        inputs,
        rowsAt,
      ),
    mix(table, pair, used, inputs, a, b) {
      const { values, inputs: count } = table;
      const start = tableIndex(table, pair, 0);
      for (let mode = 0; mode < size; mode++) {
        const row = start + 2 * count * slotOf[mode];
        let first = 0;
        let second = 0;
        // The state comes last, so that the small forces are not rounded to its size one by one.
        for (let at = used.length - 1; at >= 0; at--) {
          const j = used[at];
          const input = inputs[mode * count + j];
          first += values[row + 2 * j] * input;
          second += values[row + 2 * j + 1] * input;
        }
        a[mode] = first;
        b[mode] = second;
      }
    },
  };
}
