import type { Lyapunov } from '../../src/analysis/findings';
import type { Band, Card, Curve } from '../charts/drawing';
import { extentOf, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatNumber, lowered } from '../format';

/** Each exponent to the place of its error's first digit. */
export function exponentsInWords({ exponents, errors }: Lyapunov): string[] {
  return exponents.map((exponent, k) => {
    const unit = 10 ** Math.floor(Math.log10(Math.max(errors[k], 1e-6 * Math.abs(exponent)) || 1));
    const index = lowered(String(k + 1));
    return `λ${index} = ${formatNumber(unit * Math.round(exponent / unit), 8)} ± ${formatNumber(unit * Math.max(1, Math.round(errors[k] / unit)), 2)}`;
  });
}

/** The running means. One that lies far below the others has a figure of its own, so that their settling can be seen. */
export function lyapunovCards(found: Lyapunov): Card[] {
  const { exponents, errors, times, running } = found;
  const words = exponentsInWords(found);
  const top = Math.max(Math.abs(exponents[0]), Math.abs(exponents[1] ?? 0));
  const all = exponents.map((_, k) => k);
  const groups = [all.filter((k) => exponents[k] >= -5 * top), all.filter((k) => exponents[k] < -5 * top)];
  const x = { title: 't', ...rangeOf([times]) };
  return groups
    .filter((group) => group.length > 0)
    .map((group, at) => {
      const bands = group.map((k): Band => {
        const [bottom, upper] = [-1, 1].map((side) => new Float64Array(2).fill(exponents[k] + side * errors[k]));
        return { kind: 'band', x: [x.min, x.max], bottom, top: upper, colour: seriesColour(k), opacity: 0.25 };
      });
      const curves = group.map((k): Curve => ({
        kind: 'line',
        name: words[k].split(' ')[0],
        x: times,
        y: running[k],
        colour: seriesColour(k),
      }));
      // The first few means swing widely.
      const settled = group.map((k) => running[k].subarray(Math.floor(times.length / 40)));
      return {
        name: 'lyapunov',
        heading: at === 0 ? 'Lyapunov exponents' : 'The most negative',
        drawing: {
          x,
          y: {
            title: 'running mean',
            ...extentOf([...settled, ...bands.flatMap(({ bottom, top: upper }) => [bottom, upper])]),
          },
          marks: [...bands, ...curves],
          legend: group.map((k) => ({ label: words[k], colour: seriesColour(k), shape: 'line' })),
          description: `${group.map((k) => words[k]).join(', ')}.`,
        },
      };
    });
}
