import type { Contents } from '../../src/views/answers';
import type { Axis, Curve, Labels, LegendEntry, Snap } from '../charts/drawing';
import { legendOf, onAxis, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { seriesChooser } from '../controls/choosers';
import { controlRow, menu, onPage } from '../dom';
import { formatEstimate, formatNumber, trustedDigits } from '../format';
import { type PageState, styleOf, tabOf } from '../state';
import type { Store } from '../store';
import { relativeError } from './trust';
import { awaited, faint, isBehind, type Plots } from './view';

type Spectrum = Contents['spectrum'];

const HEADING = 'Spectrum';

/** Further below the highest peak lie the side lobes of the window, which are not the solution's. */
const DECADES = 4.5;

/** More modes than this are marked along the axis, since lines would hide the spectrum. */
const MOST_RULES = 12;

const MODES = 'frequencies of M';
const UNITS = { angular: 'rad/s', hertz: 'Hz' };

function curvesOf(
  { names, frequencies, amplitudes }: Spectrum,
  own: readonly string[],
  y: Axis,
  turn: number,
): Curve[] {
  const x = frequencies.map((frequency) => frequency / turn);
  return names.flatMap((name, at) => {
    const colour = seriesColour(own.indexOf(name));
    return own.includes(name) ? { kind: 'line', name, colour, x, y: onAxis(amplitudes[at].map(Math.log10), y) } : [];
  });
}

function peakOf({ frequencies, amplitudes }: Spectrum, name: string, at: number, turn: number): string {
  const { max } = rangeOf([amplitudes[at]]);
  if (!(max > 0)) return `${name} does not oscillate.`;
  return `${name} peaks at frequency ${formatNumber(frequencies[amplitudes[at].indexOf(max)] / turn)}, with amplitude ${formatNumber(max, 2)}.`;
}

/** The highest first. The run's error is at worst a drift of the phase by as much over the time. */
function peaksOf(
  state: PageState,
  { peaks, names, span }: Spectrum,
  turn: number,
  unit: string,
): (Snap & { text: string })[] {
  const relative = relativeError(state);
  if (relative === undefined) return [];
  const all = peaks.flatMap((own, at) =>
    own.flatMap(({ value, error, amplitude }) => {
      const drift = (relative * own[0].amplitude) / amplitude / Math.abs(span.end - span.start);
      const frequency = { value: value / turn, error: (error + drift) / turn };
      const text = formatEstimate(frequency);
      const describe = (): string[] => [
        `peak of ${names[at]}`,
        `${text} ${unit}`,
        `amplitude ${formatNumber(amplitude, 2)}`,
      ];
      const errors = [frequency.error, amplitude / 100] as const;
      return trustedDigits(frequency) >= 2
        ? { x: frequency.value, y: Math.log10(amplitude), errors, text, describe }
        : [];
    }),
  );
  return all.sort((a, b) => b.y - a.y);
}

export function spectrumPlot(store: Store): Plots {
  const [row, series] = [onPage(controlRow), onPage(() => seriesChooser(store))];
  const units = onPage(() =>
    menu('Unit of the frequency', UNITS, (unit) =>
      store.restyle('spectrum', { ...styleOf(store.state, 'spectrum'), isHertz: unit === 'hertz' }),
    ),
  );
  return {
    reads: ['spectrum', 'summary'],
    cards(state, outline) {
      const { spectrum, pinned } = state;
      if (!spectrum) return awaited('spectrum', HEADING);
      const { names, frequencies, span } = spectrum;
      const { isHertz = false } = styleOf(state, 'spectrum');
      const card = {
        name: 'spectrum',
        heading: HEADING,
        isBehind: isBehind(state, spectrum),
        controls: row(tabOf(state) === 'spectrum' && series(outline, names), units(isHertz ? 'hertz' : 'angular')),
      };
      if (frequencies.length < 2) return [{ ...card, note: 'The run is too short to have a spectrum.' }];
      const [turn, unit] = isHertz ? [2 * Math.PI, UNITS.hertz] : [1, UNITS.angular];
      const modes = spectrum.modes.map((frequency) => frequency / turn);
      const highest = Math.log10(rangeOf([...spectrum.amplitudes, ...(pinned.spectrum?.amplitudes ?? [])]).max || 1);
      const top = Math.ceil(10 * highest) / 10;
      const y = { title: 'amplitude', isLogarithmic: true, min: top - DECADES, max: top + 0.7, tickStep: 1 };
      const areMany = modes.length > MOST_RULES;
      const ofModes: LegendEntry[] =
        modes.length > 0 ? [{ label: MODES, colour: 'quiet', shape: areMany ? 'dot' : 'dashes' }] : [];
      const peaks = card.isBehind ? [] : peaksOf(state, spectrum, turn, unit);
      // Several series may share a peak.
      const named = peaks.filter(({ x, errors }, at) =>
        peaks.slice(0, at).every((other) => Math.abs(other.x - x) > errors[0] + other.errors[0]),
      );
      const labels: Labels = {
        kind: 'labels',
        colour: 'ink',
        x: named.map(({ x }) => x),
        y: named.map(({ y }) => y),
        texts: named.map(({ text }) => text),
      };
      return [
        {
          ...card,
          detail: `${outline.variable} from ${formatNumber(span.start, 5)} to ${formatNumber(span.end, 5)}`,
          drawing: {
            x: {
              title: `${isHertz ? '' : 'angular '}frequency (${unit})`,
              min: 0,
              max: frequencies[frequencies.length - 1] / turn,
            },
            y,
            marks: [
              ...(pinned.spectrum ? curvesOf(pinned.spectrum, names, y, turn).map(faint) : []),
              ...curvesOf(spectrum, names, y, turn),
              areMany
                ? { kind: 'dots', colour: 'quiet', x: modes, y: modes.map(() => y.max), size: 4 }
                : { kind: 'rules', colour: 'quiet', x: modes },
              labels,
            ],
            snaps: peaks,
            legend: [...legendOf(names), ...ofModes],
            description: names.map((name, at) => peakOf(spectrum, name, at, turn)).join(' '),
          },
        },
      ];
    },
  };
}
