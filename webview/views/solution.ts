import { Figure } from '../charts/figure';
import { extentOf, meanThickness, outline } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { shadeDoubtful, timeAxis } from '../charts/time-axis';
import { formatNumber } from '../format';
import type { View } from './view';

export function solutionView(): View {
  const figure = new Figure('solution');
  return {
    element: figure.element,
    reads: ['picture'],
    render({ picture: message }) {
      if (!message) return;
      const { picture } = message;
      const traces = picture.run.plot?.solution ?? [];
      const names = traces.map(({ name }) => name);
      const unknowns = [...new Set(names.map((name) => name.replace(/\[.*/, '')))];
      const [from, to] = [picture.time.start, picture.run.end.t].map((time) => formatNumber(time, 6));
      figure.draw('Solution', {
        x: timeAxis(picture),
        y: { title: unknowns.length <= 4 ? unknowns.join(', ') : 'value', ...extentOf(traces) },
        datasets: traces.map((trace, index) => ({
          data: outline(trace),
          borderColor: seriesColour(index),
          backgroundColor: seriesColour(index),
          fill: 'shape',
          // Wide bands go behind, so that they do not hide the rest.
          order: meanThickness(trace),
        })),
        legend: names.length > 1 ? names.map((label, i) => ({ label, colour: seriesColour(i), shape: 'line' })) : [],
        detail: traces.length < picture.size ? `${traces.length} of ${picture.size} components` : undefined,
        description: `${names.join(', ')} against t from ${from} to ${to}.`,
        paintAbove: (chart) => shadeDoubtful(chart, picture),
      });
    },
  };
}
