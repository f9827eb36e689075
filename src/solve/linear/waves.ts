import { fastest } from '../../compile/functions';
import type { System, VectorFunction } from '../../compile/system';
import { type FourierTask, plainFourier } from '../../numerics/fourier-plan';
import { remember } from '../../numerics/memo';
import { maxDistance, maxNorm, NO_VECTOR, scattered, tabulate, volumeOf } from '../../numerics/vector';

/** A first-order system of fields on one periodic grid, with a linear part that is diagonal in their waves. */
export interface Waves {
  readonly shape: readonly number[];
  readonly fields: number;
  /** The numbers in the spectrum of one field, as re, im, re, im. */
  readonly length: number;
  /** Fields p and q that the linear part turns into each other. Their waves are taken as p + i q and p - i q. */
  readonly pairs: readonly (readonly [number, number])[];
  /** The eigenvalue of each wave. */
  readonly symbol: Float64Array;
  /** If that is not all of the linear part, this is the whole right-hand side, and the symbol's part must be taken off. */
  readonly field: VectorFunction;
  readonly isWhole: boolean;
}

const LEAST_POINTS = 32;
const MOST_FIELDS = 8;

export function mayHaveWaves({ unknowns, size }: System): boolean {
  const [{ shape }] = unknowns;
  const isAlike = unknowns.every((other) => other.order === 1 && String(other.shape) === String(shape));
  return isAlike && unknowns.length <= MOST_FIELDS && size >= LEAST_POINTS * unknowns.length;
}

export function transformOf({ shape, fields }: Pick<Waves, 'shape' | 'fields'>, inverse: boolean): FourierTask {
  return { kind: 'transform', shape, count: fields, real: true, inverse };
}

/** For each wave, the octave of its highest wave number. */
function octavesOf(shape: readonly number[]): number[] {
  const lengths = shape.with(-1, (shape[shape.length - 1] >> 1) + 1);
  return tabulate(volumeOf(lengths), (wave) => {
    const numbers = lengths.map((length, axis) => Math.floor(wave / volumeOf(lengths.slice(axis + 1))) % length);
    return Math.ceil(Math.log2(1 + Math.max(...numbers.map((k, axis) => Math.min(k, shape[axis] - k)))));
  });
}

/** Whether the second field gets from the first the opposite of what the first gets from it. */
function isRotation(there: Float64Array, back: Float64Array): boolean {
  return maxNorm(there) > 0 && maxNorm(there.map((value, at) => value + back[at])) < maxNorm(there) / 16;
}

function findWaves(system: System): Waves {
  const { shape } = system.unknowns[0];
  const { linear, rest } = system.semilinear();
  const [fields, points, octaves] = [system.unknowns.length, volumeOf(shape), octavesOf(shape)];
  const length = 2 * octaves.length;
  const [forward, backward] = [false, true].map((inverse) => plainFourier(transformOf({ shape, fields }, inverse)));
  const [y, image, apply] = [new Float64Array(system.size), new Float64Array(system.size), fastest(linear)];
  const response = (spectra: Float64Array): Float64Array => {
    backward(spectra, y);
    apply(0, y, NO_VECTOR, image);
    const out = new Float64Array(spectra.length);
    forward(image, out);
    return out.map((value) => value / points);
  };
  // An octave at a time, so that the long waves are not lost in the rounding of the short ones.
  const blocks = tabulate(fields, (from) => {
    const block = new Float64Array(fields * length);
    for (const octave of new Set(octaves)) {
      const isIn = (at: number): boolean => octaves[(at % length) >> 1] === octave;
      const probe = block.map((_, at) => Number(Math.floor(at / length) === from && at % 2 === 0 && isIn(at)));
      response(probe).forEach((value, at) => isIn(at) && (block[at] = value));
    }
    return tabulate(fields, (to) => block.subarray(to * length, (to + 1) * length));
  });

  const pairs: [number, number][] = [];
  const symbol = Float64Array.from(blocks.flatMap((row, field) => [...row[field]]));
  const model = blocks.map((row, from) => row.map((block, to) => block.map((value) => (from === to ? value : 0))));
  for (let p = 0; p < fields; p++) {
    const q = blocks.findIndex((_, q) => q > p && !pairs.flat().includes(q) && isRotation(blocks[q][p], blocks[p][q]));
    if (q < 0 || pairs.flat().includes(p)) continue;
    pairs.push([p, q]);
    // With p' = A p + B q and q' = A q - B p, the eigenvalues are A - i B and A + i B.
    const A = (model[p][p] = model[q][q] = blocks[p][p].map((value, at) => (value + blocks[q][q][at]) / 2));
    const B = (model[q][p] = blocks[q][p].map((value, at) => (value - blocks[p][q][at]) / 2));
    model[p][q] = B.map((value) => -value);
    const turned = (at: number): number => (at % 2 === 0 ? -B[at + 1] : B[at - 1]);
    symbol.set(
      A.map((value, at) => value - turned(at)),
      p * length,
    );
    symbol.set(
      A.map((value, at) => value + turned(at)),
      q * length,
    );
  }

  const noise = new Float64Array(fields * length);
  forward(
    y.map((_, i) => scattered(i) - 0.5),
    noise,
  );
  const expected = noise.map((_, at) => {
    const [to, wave, isImaginary] = [Math.floor(at / length), (at % length) & ~1, at % 2];
    return model.reduce((sum, row, from) => {
      const [re, im] = [noise[from * length + wave], noise[from * length + wave + 1]];
      return sum + row[to][wave] * (isImaginary ? im : re) + row[to][wave + 1] * (isImaginary ? re : -im);
    }, 0);
  });
  const found = response(noise);
  const isWhole = tabulate(fields, (field) =>
    [found, expected].map((all) => all.subarray(field * length, (field + 1) * length)),
  ).some(([own, modelled]) => !(maxDistance(own, modelled) <= 64 * Number.EPSILON * maxNorm(own)));
  return { shape, fields, length, pairs, symbol, field: isWhole ? system.firstOrder : rest, isWhole };
}

const known = new WeakMap<System, Waves>();

/** The symbol is measured, by applying the linear part to waves. */
export function wavesOf(system: System): Waves {
  return remember(known, system, () => findWaves(system));
}
