import type { Curve } from '../charts/drawing';
import { seriesColour } from '../charts/theme';
import { pairChooser } from '../controls/choosers';
import { controlRow, onPage } from '../dom';
import { formatCount } from '../format';
import type { Store } from '../store';
import { dotSize, keptOf, marksOf, planeAround } from './planes';
import { addsOrbits, clearButton } from './seeds';
import { awaited, doubtOf, faint, isBehind, joined, type Plots } from './view';

const HEADING = 'Poincaré section';

export function sectionPlot(store: Store): Plots {
  const [row, clear] = [onPage(controlRow), clearButton(store)];
  const chooser = onPage(() => pairChooser((sectionPair) => store.changeView({ sectionPair })));
  return {
    reads: ['section', 'summary'],
    cards(state, { offered, variable }) {
      const { section, pinned } = state;
      if (!section) return awaited('section', HEADING);
      const { added, place } = section;
      const detail = `${formatCount(section.x.length, 'crossing')} of ${section.surface}`;
      const kept = keptOf([section], pinned.section ? [pinned.section] : []);
      const plane = planeAround([section], [...kept, ...(added ?? [])]);
      const others = (added ?? []).map(({ x, y }, at): Curve => ({
        kind: 'dots',
        x,
        y,
        colour: seriesColour(1 + (at % 7)),
        size: Math.min(3, dotSize(x.length)),
      }));
      const drawn = others.filter(({ x }) => x.length > 0);
      const hint =
        added?.at(-1)?.x.length === 0 ? 'No orbit of this energy passes through that point.' : 'Click to add an orbit.';
      return [
        {
          name: 'section',
          heading: HEADING,
          detail: joined(detail, doubtOf(state)),
          controls: row(chooser([variable, ...offered], offered, section.names), clear(place)),
          isBehind: isBehind(state, section),
          remarks: added && [hint],
          drawing: {
            ...plane,
            marks: [...marksOf('dots', kept, [section]).map(faint), ...drawn, ...marksOf('dots', [section], [section])],
            legend:
              drawn.length === 0
                ? []
                : [
                    { label: "the file's start", colour: seriesColour(0), shape: 'dot' },
                    {
                      label: drawn.length > 1 ? 'added orbits, in the other colours' : 'added orbit',
                      colour: drawn[0].colour,
                      shape: 'dot',
                    },
                  ],
            pick: added && addsOrbits(store, place),
            description: `${detail}: ${plane.description}${drawn.length > 0 ? ` With ${formatCount(drawn.length, 'added orbit')}.` : ''}`,
          },
          note: section.x.length === 0 ? 'The solution does not cross the section in this time.' : undefined,
        },
      ];
    },
  };
}
