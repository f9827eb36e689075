import { NO_VECTOR, tabulate } from '../../numerics/vector';
import type { Bend } from '../steppers/adaptive/stepper';
import type { Occupancy } from './cells';
import type { Path } from './path';
import type { Values } from './slack';

/** What the ends of a path show of the conditions: none leaves its cell, those that may are monotone, or nothing. */
export type Finding = 'clear' | 'monotone' | 'unknown';

/** With more entries, a bound from the gradients costs more than a look at the path. */
export const MOST_GRADIENTS = 1024;

/** Bounds affine conditions over a step by its ends and its bend. Most steps need no closer look. */
export class Screen {
  /** 1 for each condition that may leave its cell, after the finding `monotone`. */
  readonly isSuspect: Uint8Array;
  /** Of the components that some condition reads. */
  private readonly bend: Bend;
  /** In magnitude, row by row, for those components. */
  private readonly gradients: Float64Array;
  private readonly atStart: Float64Array;
  private readonly atEnd: Float64Array;
  private readonly evaluate: Values['evaluate'];

  constructor(
    { evaluate, outputs }: Values,
    private readonly cells: Occupancy,
    size: number,
  ) {
    this.evaluate = evaluate;
    this.isSuspect = new Uint8Array(outputs);
    const [constants, moved] = ([this.atStart, this.atEnd] = [new Float64Array(outputs), new Float64Array(outputs)]);
    const point = new Float64Array(size);
    evaluate(0, point, NO_VECTOR, constants);
    const columns = tabulate(size, (j) => {
      // A huge step keeps the slope from being lost beside the constant.
      point.fill(0)[j] = 2 ** 300;
      evaluate(0, point, NO_VECTOR, moved);
      return tabulate(outputs, (i) => Math.abs(moved[i] - constants[i]) / point[j]);
    });
    const components = columns.flatMap((column, j) => (column.some((slope) => slope !== 0) ? [j] : []));
    const { length } = components;
    this.bend = { components, stray: new Float64Array(length), tilt: new Float64Array(length) };
    this.gradients = Float64Array.from(tabulate(outputs, (i) => components.map((j) => columns[j][i])).flat());
  }

  look(path: Path): Finding {
    const { gradients, bend, atStart, atEnd, isSuspect } = this;
    const { low, high } = this.cells;
    const chord = path.chord?.(bend);
    if (!chord) return 'unknown';
    this.evaluate(0, chord.origin, NO_VECTOR, atStart);
    this.evaluate(0, chord.trial, NO_VECTOR, atEnd);
    let finding: Finding = 'clear';
    for (let i = 0, at = 0; i < atEnd.length; i++) {
      let stray = 0;
      let tilt = 0;
      for (let j = 0; j < bend.components.length; j++, at++) {
        stray += gradients[at] * bend.stray[j];
        tilt += gradients[at] * bend.tilt[j];
      }
      const least = Math.min(atStart[i], atEnd[i]);
      const most = Math.max(atStart[i], atEnd[i]);
      const isMonotone = most - least > tilt;
      if (isMonotone) stray = 0;
      isSuspect[i] = least - stray > low[i] && most + stray < high[i] ? 0 : 1;
      if (isSuspect[i] === 0) continue;
      if (!isMonotone) return 'unknown';
      finding = 'monotone';
    }
    return finding;
  }
}
