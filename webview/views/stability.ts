import type { Chart } from 'chart.js';
import type { StabilityRegion } from '../../src/analysis/stability';
import { Figure, type Drawing, type LegendEntry } from '../charts/figure';
import { themeValue } from '../charts/theme';
import { formatNumber } from '../format';
import type { View } from './view';

const HEADING = 'Stability region';

/** The values of `StabilityRegion.kinds`. Each name is also a colour of the style sheet. */
const KINDS = new Map([
  [1, 'stable'],
  [2, 'periodic'],
  [3, 'unstable'],
]);

/** One pixel for each cell, with the greatest z at the top. */
function imageOf({ columns, rows, kinds }: StabilityRegion): OffscreenCanvas {
  const image = new OffscreenCanvas(columns, rows);
  const context = image.getContext('2d');
  if (!context) return image;
  for (const [kind, name] of KINDS) {
    context.fillStyle = themeValue(name);
    kinds.forEach((cell, at) => {
      if (cell === kind) context.fillRect(at % columns, rows - 1 - Math.floor(at / columns), 1, 1);
    });
  }
  return image;
}

function drawingOf(region: StabilityRegion): Drawing {
  const { vMax, zMin, zMax, kinds } = region;
  const image = imageOf(region);
  const modes = [...region.modes].filter((mode) => mode >= 0 && mode <= vMax);
  const present = [...KINDS].filter(([kind]) => kinds.includes(kind)).map(([, name]) => name);
  const legend: LegendEntry[] = present.map((label) => ({ label, colour: themeValue(label), shape: 'area' }));
  if (modes.length > 0) legend.push({ label: 'modes of M', colour: themeValue('ink'), shape: 'dot' });
  return {
    x: { title: 'V = (hω)²', min: 0, max: vMax },
    y: { title: 'z = h²ε', min: zMin, max: zMax },
    datasets: [
      {
        data: modes.map((x) => ({ x, y: 0 })),
        showLine: false,
        clip: false,
        pointRadius: 3.5,
        pointBackgroundColor: themeValue('ink'),
        pointBorderColor: modes.length > 20 ? themeValue('ink') : themeValue('paper'),
      },
    ],
    legend,
    description:
      `Where the method is ${present.join(' or ')} on q″ + ω²q = −εq, ` +
      `for V from 0 to ${formatNumber(vMax)} and z from ${formatNumber(zMin)} to ${formatNumber(zMax)}.`,
    paintBelow: ({ ctx, chartArea: { left, top, width, height } }: Chart) =>
      ctx.drawImage(image, left, top, width, height),
  };
}

/** The method on the test equation q'' + omega^2 q = -eps q, with this problem's modes at this step. */
export function stabilityView(): View {
  const figure = new Figure('stability');
  return {
    element: figure.element,
    reads: ['stability'],
    render({ stability }) {
      if (!stability) figure.explain(HEADING, '');
      else if (stability.region) figure.draw(HEADING, drawingOf(stability.region));
      else figure.explain(HEADING, 'There is no stability region in the (V, z) plane for this run.');
    },
  };
}
