import { formatNumber, powerOfTen } from '../format';
import type { Axis } from './drawing';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** At most about `count` round values within a range, at any scale. */
export function roundTicks(min: number, max: number, count: number, step?: number): number[] {
  const least = max / count - min / count;
  const decade = 10 ** Math.floor(Math.log10(least));
  const spacing = step ?? decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  // The slack keeps a tick that rounding would push just outside.
  const [first, last] = [Math.ceil(min / spacing - 1e-9), Math.floor(max / spacing + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_tick, index) => (first + index) * spacing);
}

/** Whole decades; within fewer than two, round numbers between them. */
function logarithmicTicks({ min, max, tickStep }: Axis, count: number): Tick[] {
  if (max - min >= 2 || tickStep) {
    const decades = roundTicks(min, max, count, tickStep ?? (max - min <= count ? 1 : undefined));
    return decades.map((value) => ({ value, label: powerOfTen(value) }));
  }
  const numbers =
    max - min < 1
      ? roundTicks(10 ** min, 10 ** max, count - 1)
      : [0, 1, 2].flatMap((decade) => [1, 2, 5].map((digit) => digit * 10 ** (Math.floor(min) + decade)));
  return numbers
    .map((number) => ({ value: Math.log10(number), label: formatNumber(number, 13) }))
    .filter(({ value }) => value >= min - 1e-9 && value <= max + 1e-9);
}

/** An axis of very small or very large numbers has a power of ten in its title, to keep its labels short. */
export function ticksOf(axis: Axis, count: number): { ticks: Tick[]; title: string } {
  const { min, max, title, tickStep } = axis;
  if (axis.isLogarithmic) return { ticks: logarithmicTicks(axis, count), title };
  const order = Math.floor(Math.log10(Math.max(-min, max)));
  const exponent = order > -3 && order < 5 ? 0 : order;
  return {
    ticks: roundTicks(min, max, count, tickStep).map((value) => ({
      value,
      label: formatNumber(value / 10 ** exponent, 13),
    })),
    title: exponent === 0 ? title : `${title} (×${powerOfTen(exponent)})`,
  };
}
