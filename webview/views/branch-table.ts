import type { DiagramPicture } from '../../src/views/branches';
import { seriesColour } from '../charts/theme';
import { button, element, rebuild, setText } from '../dom';
import { capitalised, formatNumber } from '../format';
import { host } from '../host';
import { subjectOf, type View } from '../state';
import type { Store } from '../store';
import { pickOf, stateAt } from './picked';

const MOST_COMPONENTS_NAMED = 6;

interface Row {
  readonly branch: number;
  readonly point: number;
  readonly words: string;
  readonly cells: readonly string[];
}

/** The marks of each branch in their order, and each end that is not simply that of the range. */
function rowsOf({ branches, marks, range }: DiagramPicture): Row[] {
  return branches.flatMap(({ values, periods, ends, from }, branch) => {
    const period = (point: number): string => (periods[point] ? formatNumber(periods[point], 8) : '');
    const own = marks
      .filter((mark) => mark.branch === branch)
      .map(({ name, value, error, point }) => {
        const digits = Math.max(2, Math.min(10, Math.floor(Math.log10(Math.abs(value) / error))));
        return {
          branch,
          point,
          words: name,
          cells: [formatNumber(value, digits), formatNumber(error, 1), period(point)],
        };
      });
    const end = (side: number): Row[] => {
      const point = side * (values.length - 1);
      if (values.length === 0 || range.includes(values[point]) || (side === 0 && from !== undefined)) return [];
      return [
        { branch, point, words: `Ends at ${ends[side]}`, cells: [formatNumber(values[point], 6), '', period(point)] },
      ];
    };
    return [...end(0), ...own, ...end(1)];
  });
}

/** The picked state, and the table of a diagram's marks. */
export function branchTableView(store: Store): View {
  const words = element('span', '');
  const start = (): void => {
    const diagram = store.state.branches!.diagram!;
    const picked = pickOf(store.state, diagram);
    const value = diagram.branches[picked.branch].values[picked.point];
    host.postMessage({ type: 'startFrom', state: [...stateAt(diagram, picked)], set: [diagram.name, value] });
  };
  const offer = element(
    'p',
    'offer',
    words,
    button('action', 'Use as initial values', start, 'Write this state and this value into the file'),
  );
  const table = element('table', '');
  const section = element(
    'section',
    'marks',
    offer,
    table,
    element('p', 'detail', 'Branches that are not connected with these are not found.'),
  );
  return {
    element: section,
    reads: ['branches', 'picked', 'outline', 'viewSettings'],
    render(state) {
      const diagram = state.branches?.diagram;
      section.hidden = subjectOf(state) !== 'branches' || !diagram?.branches[0]?.values.length;
      if (section.hidden || !diagram) return;
      const picked = pickOf(state, diagram);
      const { stable } = diagram.branches[picked.branch];
      const values = Array.from(
        stateAt(diagram, picked),
        (value, at) => `${diagram.components[at]} = ${formatNumber(value, 6)}`,
      );
      const mark = diagram.marks.find(({ branch, point }) => branch === picked.branch && point === picked.point);
      const kind = mark?.name ?? capitalised(['unstable', 'stable'][stable[picked.point]] ?? 'of unknown stability');
      setText(
        words,
        `${kind}: ${values.slice(0, MOST_COMPONENTS_NAMED).join(', ')}${values.length > MOST_COMPONENTS_NAMED ? ', …' : ''}`,
      );
      const rows = rowsOf(diagram);
      const hasPeriods = rows.some(({ cells }) => cells[2]);
      const shown = (cells: readonly string[]): readonly string[] => cells.slice(0, hasPeriods ? 3 : 2);
      rebuild(table, [rows, diagram.name], () => {
        const head = element(
          'tr',
          '',
          ...['', ...shown([diagram.name, 'error', 'period'])].map((text) => element('th', '', text)),
        );
        const body = rows.map(({ branch, point, words: text, cells }) => {
          const swatch = element('span', 'swatch line');
          swatch.style.color = `var(--${seriesColour(branch)})`;
          const name = button(
            'link',
            text,
            () => store.update({ picked: { branch, point } }),
            'Show the solution here',
          );
          return element(
            'tr',
            '',
            element('th', '', swatch, name),
            ...shown(cells).map((cell) => element('td', '', cell)),
          );
        });
        return rows.length > 0 ? [head, ...body] : [];
      });
    },
  };
}
