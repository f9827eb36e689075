import type { Contents } from '../../src/views/answers';
import type { Axis, Curve, LegendEntry } from '../charts/drawing';
import { legendOf, onAxis, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { seriesChooser } from '../controls/choosers';
import { formatNumber } from '../format';
import { tabOf } from '../state';
import type { Store } from '../store';
import { awaited, faint, isBehind, type Plots } from './view';

const HEADING = 'Spectrum';

/** Further below the highest peak lie the side lobes of the window, which are not the solution's. */
const DECADES = 4.5;

/** More modes than this are marked along the axis, since lines would hide the spectrum. */
const MOST_RULES = 12;

const MODES = 'frequencies of M';

function curvesOf({ names, frequencies, amplitudes }: Contents['spectrum'], own: readonly string[], y: Axis): Curve[] {
  return names.flatMap((name, at) => {
    const colour = seriesColour(own.indexOf(name));
    return own.includes(name)
      ? { kind: 'line', name, colour, x: frequencies, y: onAxis(amplitudes[at].map(Math.log10), y) }
      : [];
  });
}

function peakOf({ frequencies, amplitudes }: Contents['spectrum'], name: string, at: number): string {
  const { max } = rangeOf([amplitudes[at]]);
  if (!(max > 0)) return `${name} does not oscillate.`;
  return `${name} peaks at frequency ${formatNumber(frequencies[amplitudes[at].indexOf(max)])}, with amplitude ${formatNumber(max, 2)}.`;
}

export function spectrumPlot(store: Store): Plots {
  const chooser = seriesChooser(store);
  return {
    reads: ['spectrum'],
    cards(state, outline) {
      const { spectrum, pinned } = state;
      if (!spectrum) return awaited('spectrum', HEADING);
      const { names, frequencies, modes, span } = spectrum;
      const card = {
        name: 'spectrum',
        heading: HEADING,
        isBehind: isBehind(state, spectrum),
        controls: tabOf(state) === 'spectrum' ? chooser(outline, names) : undefined,
      };
      if (frequencies.length < 2) return [{ ...card, note: 'The run is too short to have a spectrum.' }];
      const highest = Math.log10(rangeOf([...spectrum.amplitudes, ...(pinned.spectrum?.amplitudes ?? [])]).max || 1);
      const top = Math.ceil(10 * highest) / 10;
      const y = { title: 'amplitude', isLogarithmic: true, min: top - DECADES, max: top + 0.3, tickStep: 1 };
      const areMany = modes.length > MOST_RULES;
      const ofModes: LegendEntry[] =
        modes.length > 0 ? [{ label: MODES, colour: 'quiet', shape: areMany ? 'dot' : 'dashes' }] : [];
      return [
        {
          ...card,
          detail: `t from ${formatNumber(span.start, 5)} to ${formatNumber(span.end, 5)}`,
          drawing: {
            x: { title: 'angular frequency', min: 0, max: frequencies[frequencies.length - 1] },
            y,
            marks: [
              ...(pinned.spectrum ? curvesOf(pinned.spectrum, names, y).map(faint) : []),
              ...curvesOf(spectrum, names, y),
              areMany
                ? { kind: 'dots', colour: 'quiet', x: modes, y: modes.map(() => y.max), size: 4 }
                : { kind: 'rules', colour: 'quiet', x: modes },
            ],
            legend: [...legendOf(names), ...ofModes],
            description: names.map((name, at) => peakOf(spectrum, name, at)).join(' '),
          },
        },
      ];
    },
  };
}
