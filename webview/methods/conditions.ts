import type { Analysis } from '../../src/analysis/analyze';
import type { Equation } from '../../src/analysis/order-conditions';
import type { Glyphs, Tree } from '../../src/methods/order/tree';
import { element } from '../dom';
import { formatCount, formatNumber, typeset } from '../format';

/** In pixels: from a vertex to the next, and around a tree. */
const [GAP, MARGIN] = [10, 4];

const MARKS: Record<string, { radius: number; look: string }> = {
  '•': { radius: 2.5, look: 'full' },
  '○': { radius: 2.8, look: 'open' },
  '·': { radius: 1.3, look: 'full' },
  '▪': { radius: 2.5, look: 'state' },
};

function shape(tag: string, attributes: Record<string, string | number>): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/** With its root at the bottom, each leaf in a column of its own, and each other vertex below the middle of its children. */
function drawn(root: Tree, glyphs: Glyphs, label: string): SVGElement {
  const [edges, vertices]: SVGElement[][] = [[], []];
  let [leaves, top] = [0, 0];
  const place = ({ vertex, children }: Tree, y: number): number => {
    const above = children.map((child) => place(child, y - GAP));
    const x = above.length > 0 ? (above[0] + above[above.length - 1]) / 2 : GAP * leaves++;
    const { radius, look } = MARKS[glyphs[vertex]];
    edges.push(...above.map((x2) => shape('line', { x1: x, y1: y, x2, y2: y - GAP })));
    vertices.push(shape('circle', { cx: x, cy: y, r: radius, class: look }));
    top = Math.min(top, y);
    return x;
  };
  place(root, 0);
  const [width, height] = [GAP * (leaves - 1) + 2 * MARGIN, 2 * MARGIN - top];
  const viewBox = [-MARGIN, top - MARGIN, width, height].join(' ');
  const picture = shape('svg', { class: 'tree', width, height, viewBox, role: 'img', 'aria-label': label });
  picture.append(...edges, ...vertices);
  return picture;
}

function cellsOf(equations: readonly Equation[]): HTMLElement[] {
  const lines = (text: (equation: Equation) => string): HTMLElement[] =>
    equations.map((equation) => element('div', '', text(equation)));
  return [
    element('td', 'equation', ...lines(({ condition }) => typeset(condition))),
    element('td', '', ...lines(({ residual }) => formatNumber(residual, 2))),
  ];
}

function section(heading: string, detail: string, names: readonly string[], rows: HTMLElement[]): HTMLElement[] {
  if (rows.length === 0) return [];
  const head = element('tr', '', ...names.map((name) => element('th', name === 'condition' ? 'equation' : name, name)));
  const table = element('table', 'met', element('thead', '', head), element('tbody', '', ...rows));
  return [
    element('div', 'title', element('h2', '', heading), element('span', 'detail', detail)),
    element('div', 'scroller', table),
  ];
}

/** The conditions that a method meets, tree by tree, and the stiff ones of an ERKN method. */
export function conditionParts(analysis: Analysis): HTMLElement[] {
  const { conditions = [], conditionCount = 0, stiffConditions = [], remark, glyphs } = analysis;
  const row = (order: number, ...cells: HTMLElement[]): HTMLElement =>
    element('tr', '', element('th', '', String(order)), ...cells);
  const count = formatCount(conditionCount, 'tree');
  return [
    ...section(
      'Order conditions',
      conditions.length < conditionCount ? `the first ${conditions.length} of ${count}` : count,
      ['order', 'tree', 'condition', 'residual'],
      conditions.map(({ order, root, tree, equations }) =>
        row(order, element('td', 'tree', drawn(root, glyphs, tree)), ...cellsOf(equations)),
      ),
    ),
    ...(remark ? [element('p', 'basis', remark)] : []),
    ...section(
      'Stiff order conditions',
      'for every V',
      ['order', 'condition', 'residual'],
      stiffConditions.map((one) => row(one.order, ...cellsOf([one]))),
    ),
  ];
}
