// What follow: has found: the branches against the parameter.

import type { BifurcationKind } from '../../src/analysis/follow/marks';
import type { BranchQuantity, DiagramPicture } from '../../src/views/branches';
import type { Axis, Band, Curve, Drawing, LegendEntry, Symbols, SymbolShape } from '../charts/drawing';
import { describeRange, extentOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { menu, onPage } from '../dom';
import { formatCount, formatNumber } from '../format';
import type { Picked } from '../state';
import type { Store } from '../store';
import { pickedCards, pickOf } from './picked';
import { awaited, faint, isBehind, type Plots } from './view';

export const SHAPES: Record<BifurcationKind, SymbolShape> = {
  fold: 'circle',
  hopf: 'square',
  'period-doubling': 'triangle',
  torus: 'star',
  'branch-point': 'diamond',
};

/** The runs of points over which something about each stretch between two of them stays the same. */
function stretches<Kind>(count: number, kindOf: (at: number) => Kind): { from: number; to: number; kind: Kind }[] {
  const found: { from: number; to: number; kind: Kind }[] = [];
  for (let at = 1; at < count; at++) {
    const [kind, last] = [kindOf(at), found.at(-1)];
    if (last && Object.is(last.kind, kind)) last.to = at + 1;
    else found.push({ from: at - 1, to: at + 1, kind });
  }
  return found;
}

/** A backbone has the energy on a logarithmic axis. */
const placesOf = ({ isFamily, range, branches }: DiagramPicture): Float64Array[] =>
  branches.map(({ values }) => (isFamily && range[0] > 0 ? values.map(Math.log10) : values));

function branchMarks(diagram: DiagramPicture, quantity: BranchQuantity): (Band | Curve)[] {
  const places = placesOf(diagram);
  const each = diagram.branches.map(({ stable }, branch) => {
    const [x, low, high] = [places, quantity.low, quantity.high].map((columns) => columns[branch]);
    const colour = seriesColour(branch);
    const isBand = low.some((value, at) => value < high[at]);
    const isMark = (point: number): boolean =>
      diagram.marks.some((mark) => mark.branch === branch && mark.point === point);
    // A mark is neither stable nor unstable, so the line changes exactly there.
    const lines = stretches(x.length, (at) => stable[isMark(at) ? at - 1 : at]).flatMap(({ from, to, kind }) =>
      (isBand ? [low, high] : [high]).map((y): Curve => ({
        kind: 'line',
        x: x.subarray(from, to),
        y: y.subarray(from, to),
        colour: Number.isNaN(kind) ? 'quiet' : colour,
        size: kind === 1 ? 2 : 1.25,
        dash: kind === 1 ? undefined : Number.isNaN(kind) ? [1.5, 2.5] : [5, 4],
      })),
    );
    const fills = stretches(
      isBand && diagram.branches[0].kind === 'equilibrium' ? x.length : 0,
      (at) => x[at] > x[at - 1],
    ).map(({ from, to }): Band => ({
      kind: 'band',
      x: x.subarray(from, to),
      bottom: low.subarray(from, to),
      top: high.subarray(from, to),
      colour,
      opacity: 0.1,
    }));
    return { lines, fills };
  });
  return [...each.flatMap(({ fills }) => fills), ...each.flatMap(({ lines }) => lines).reverse()];
}

function legendOf({ branches, marks }: DiagramPicture): LegendEntry[] {
  const colour = branches.length === 1 ? seriesColour(0) : 'quiet';
  const has = (kind: number): boolean => branches.some(({ stable }) => stable.includes(kind));
  const entries: (LegendEntry | false)[] = [
    has(1) && { label: 'stable', colour, shape: 'line' },
    has(0) && { label: 'unstable', colour, shape: 'dashes' },
    has(NaN) && { label: 'in doubt', colour: 'quiet', shape: 'dotted' },
    ...[...new Map(marks.map((mark) => [mark.kind, mark])).values()].map(({ kind, name }): LegendEntry => ({
      label: kind === 'hopf' ? name : name.toLowerCase(),
      colour: 'ink',
      shape: SHAPES[kind],
    })),
  ];
  return entries.filter((entry) => entry !== false);
}

function drawingOf(store: Store, diagram: DiagramPicture, quantity: BranchQuantity, pinned?: DiagramPicture): Drawing {
  const { name, range, isFamily, branches, marks } = diagram;
  const places = placesOf(diagram);
  const isLogarithmic = isFamily && range[0] > 0;
  const [min, max] = isLogarithmic ? range.map(Math.log10) : range;
  const kept = pinned?.name === name ? pinned.quantities.find((one) => one.name === quantity.name) : undefined;
  const x: Axis = { title: name, min, max, isLogarithmic, tickStep: isLogarithmic && max - min > 2 ? 1 : undefined };
  const y: Axis = {
    title: quantity.name,
    ...extentOf([quantity, kept ?? []].flat().flatMap(({ low, high }) => [...low, ...high])),
  };
  const nearest = (across: number, up: number): Picked => {
    let [best, least] = [{ branch: 0, point: 0 }, Infinity];
    const offer = (branch: number, point: number, pull = 0): void => {
      for (const side of [quantity.low, quantity.high]) {
        const distance =
          Math.hypot((places[branch][point] - across) / (max - min), (side[branch][point] - up) / (y.max - y.min) / 2) -
          pull;
        if (distance < least) [best, least] = [{ branch, point }, distance];
      }
    };
    places.forEach((column, branch) => column.forEach((_, point) => offer(branch, point)));
    for (const { branch, point } of marks) offer(branch, point, 0.01);
    return best;
  };
  const picked = pickOf(store.state, diagram);
  const at = ({ branch, point }: Picked): Pick<Curve, 'x' | 'y'> => ({
    x: [places[branch][point]],
    y: [quantity.high[branch][point]],
  });
  const symbols = marks.map((mark): Symbols => ({
    kind: 'symbols',
    ...at(mark),
    shape: SHAPES[mark.kind],
    colour: 'ink',
    label: mark.name,
  }));
  return {
    x,
    y,
    marks: [
      ...(kept
        ? branchMarks(pinned!, kept)
            .filter(({ kind }) => kind === 'line')
            .map(faint)
        : []),
      ...branchMarks(diagram, quantity),
      { kind: 'dots', ...at(picked), colour: 'series-3', size: 16, opacity: 0.45 },
      ...symbols,
    ],
    legend: legendOf(diagram),
    description: `Against ${name}: ${describeRange(quantity.name, ...quantity.low, ...quantity.high)}. ${marks.map((mark) => `${mark.name} at ${formatNumber(mark.value, 6)}.`).join(' ')}`,
    read(across, up) {
      const { branch, point } = nearest(across, up);
      return `click for the ${branches[branch].kind === 'periodic' ? 'orbit' : 'equilibrium'} at ${name} = ${formatNumber(branches[branch].values[point], 5)}`;
    },
    pick: (across, up) => store.update({ picked: nearest(across, up) }),
  };
}

export function branchPlots(store: Store): Plots {
  const chooser = onPage(() => menu('Quantity', undefined, (quantity) => store.changeView({ quantity })));
  return {
    reads: ['branches', 'picked'],
    cards(state) {
      const diagram = state.branches?.diagram;
      if (!diagram?.branches[0]?.values.length) {
        const hasFailed = state.status?.status.kind === 'done';
        return hasFailed ? [] : awaited('branches', 'Branches');
      }
      const { quantities, branches, isFamily } = diagram;
      const quantity = quantities.find(({ name }) => name === state.viewSettings.quantity) ?? quantities[0];
      const isResponse = branches.length === 1 && branches[0].kind === 'periodic' && quantity.name === 'amplitude';
      const main = {
        name: 'branches',
        heading: isFamily ? 'Backbone' : isResponse ? 'Response curve' : 'Bifurcation diagram',
        detail: branches.length > 1 ? formatCount(branches.length, 'branch', 'branches') : undefined,
        controls:
          quantities.length > 1
            ? chooser(
                quantity.name,
                quantities.map(({ name }) => name),
              )
            : undefined,
        isBehind: isBehind(state, state.branches!),
        drawing: drawingOf(store, diagram, quantity, state.pinned.branches?.diagram),
      };
      return [main, ...pickedCards(diagram, pickOf(state, diagram))];
    },
  };
}
