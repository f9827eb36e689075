import type { Cell, Column, Sorting, ResultTable, TableFormat, TableKind } from '../../src/analysis/compare/table';
import type { Comparison } from '../../src/analysis/compare/types';
import { Board } from '../charts/board';
import { button, element, menu, rebuild, setText } from '../dom';
import { formatNumber, formatSeconds, withPowers } from '../format';
import { comparisonCards, swatchOf } from './compare-plots';
import { choose, type Content, host, saveImage } from './host';

const EQUAL = { step: 'at an equal step', cost: 'at an equal cost' };
const TABLES: Record<TableKind, string> = { ...EQUAL, runs: 'of all runs' };
const FORMATS: Record<TableFormat, string> = { csv: 'CSV', markdown: 'Markdown', latex: 'LaTeX' };

const HINTS: Record<string, string> = {
  order: 'The order that the method claims',
  measured: 'The slope of the convergence plot',
  drift: 'The largest change of the energy',
  tolerance: 'What a method that chooses its own steps was asked for',
  iterations: 'Sweeps over the implicit stages',
};

function formatCell(cell: Cell | null, { name, kind }: Column): string {
  if (typeof cell !== 'number') return cell ?? '–';
  if (name === 'seconds') return formatSeconds(cell);
  return kind === 'whole'
    ? cell.toLocaleString('en-US')
    : kind === 'slope'
      ? cell.toFixed(2)
      : formatNumber(cell, name === 'step' ? 3 : 2);
}

/** A method in the colour of its curves. A click writes it into the file. */
function methodButton(method: string, { contestants }: Comparison): HTMLElement {
  const node = button(
    'method',
    method,
    () => host.postMessage({ type: 'use', method }),
    `Write method: ${method} into the file`,
  );
  node.prepend(swatchOf(contestants.findIndex((other) => other.method === method)));
  return node;
}

function headingOf({ name }: Column, sorting: Sorting | undefined): HTMLElement {
  const isSorted = sorting?.column === name;
  const sort = (): void => choose({ sorting: { column: name, descending: isSorted && !sorting.descending } });
  const heading = element('th', '', button('', name === 'seconds' ? 'time' : name, sort, HINTS[name]));
  heading.ariaSort = isSorted ? (sorting.descending ? 'descending' : 'ascending') : null;
  return heading;
}

function rowsOf({ columns, rows }: ResultTable, comparison: Comparison): HTMLElement[] {
  return rows.map(([method, ...cells]) =>
    element(
      'tr',
      '',
      element('th', '', methodButton(String(method), comparison)),
      ...cells.map((cell, at) =>
        element('td', typeof cell === 'string' ? 'failed' : '', formatCell(cell, columns[at + 1])),
      ),
    ),
  );
}

export function compareContent(): Content {
  const board = new Board(saveImage);
  const [verdict, basis, refusals] = [element('p', 'verdict'), element('p', 'basis'), element('p', 'basis')];
  verdict.ariaLive = 'polite';
  const key = element('ul', 'key');
  const [head, body] = [element('tr', ''), element('tbody', '')];
  const tableMenu = menu('The rows of the table', TABLES, (table) => choose({ table }));
  const energyMenu = menu('What the runs have in common', EQUAL, (table) => choose({ table }));
  const exports = Object.entries(FORMATS).map(([format, label]) =>
    button(
      'tool',
      label,
      () => host.postMessage({ type: 'saveTable', format: format as TableFormat }),
      `Export the table as ${label}`,
    ),
  );
  const caption = element(
    'div',
    'title',
    element('h2', '', 'Table'),
    tableMenu('step'),
    element('div', 'actions', ...exports),
  );
  const results = element(
    'section',
    'results',
    caption,
    element('div', 'scroller', element('table', '', element('thead', '', head), body)),
    basis,
    refusals,
  );

  return {
    actions: [
      button(
        'tool',
        'Methods…',
        () => host.postMessage({ type: 'pick', what: 'methods' }),
        'Choose the methods to compare',
      ),
    ],
    elements: [verdict, key, board.element, results],
    repaint: () => board.repaint(),
    render({ comparison, table, fileName = '', saved: { choices }, status }) {
      results.hidden = verdict.hidden = !comparison;
      if (!comparison || !table) return fileName;
      const { contestants } = comparison;
      const kind = choices.table ?? 'step';
      const equal = kind === 'cost' ? 'cost' : 'step';
      tableMenu(kind);
      setText(verdict, withPowers(comparison.verdict ?? (status === 'running' ? 'Running the methods…' : '')));
      setText(basis, withPowers(comparison.basis));
      setText(refusals, contestants.flatMap(({ refusal }) => refusal ?? []).join(' '));
      rebuild(
        key,
        contestants.map(({ method }) => method),
        (methods) => methods.map((method) => element('li', '', methodButton(method, comparison))),
      );
      board.show([{ owner: board, isDue: true, cards: () => comparisonCards(comparison, equal, energyMenu(equal)) }]);
      const focused = [...head.querySelectorAll('button')].indexOf(document.activeElement as HTMLButtonElement);
      rebuild(head, [table.columns, choices.sorting], () =>
        table.columns.map((column) => headingOf(column, choices.sorting)),
      );
      head.querySelectorAll('button')[focused]?.focus();
      rebuild(body, table.rows, () => rowsOf(table, comparison));
      return comparison.title ?? fileName;
    },
  };
}
