import type { Slider } from '../../src/views/sliders';

/** How the whole-numbered positions of a slider stand for its values. */
export interface Track {
  readonly positions: number;
  valueAt(position: number): number;
  positionOf(value: number): number;
}

const POSITIONS = 200;

/** Values are as round as one would type them, since they may be written to the file. */
export function trackOf({ scale, min, max }: Pick<Slider, 'scale' | 'min' | 'max'>): Track {
  if (scale === 'logarithmic') {
    const stride = Math.log(max / min) / POSITIONS;
    return {
      positions: POSITIONS,
      valueAt: (position) => Number((min * Math.exp(position * stride)).toPrecision(3)),
      positionOf: (value) => Math.log(value / min) / stride,
    };
  }
  const most = (max - min) / POSITIONS;
  const decade = 10 ** Math.floor(Math.log10(most));
  const round = decade * ([5, 2].find((factor) => factor * decade <= most * (1 + 1e-9)) ?? 1);
  const stride = scale === 'whole' ? Math.max(1, round) : round;
  const [first, last] = [Math.ceil(min / stride - 1e-9), Math.floor(max / stride + 1e-9)];
  return {
    positions: last - first,
    valueAt: (position) => Number(((first + position) * stride).toPrecision(14)),
    positionOf: (value) => value / stride - first,
  };
}
