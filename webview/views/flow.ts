import type { Flow } from '../../src/views/plane/flow';
import type { Curve, LegendEntry, Mark, Snap } from '../charts/drawing';
import { capitalised, formatComplex, formatNumber } from '../format';

const NULLCLINES = [
  { colour: 'series-1', dash: [5, 3] },
  { colour: 'series-2', dash: [1.5, 2.5] },
];
const MOST = { held: 3, labelled: 5 };

/** A conjugate pair is written once. */
function eigenvaluesOf({ eigenvalues }: Flow['equilibria'][number]): string {
  const upper = eigenvalues.filter(([, imaginary]) => imaginary >= 0);
  const texts = upper.map((value) => formatComplex(value).replace(' + ', ' ± ').replace(/^0 ± /, '±'));
  return texts.length > 0 ? `λ = ${texts.join(', ')}` : 'it lies on a switch, and has no eigenvalues';
}

export interface FlowParts {
  /** Behind the orbits, and in front of them. */
  readonly ground: Mark[];
  readonly front: Mark[];
  readonly legend: LegendEntry[];
  readonly snaps: Snap[];
  /** A line for each equilibrium. */
  readonly remarks: string[];
  readonly detail?: string;
}

/** The direction field, the nullclines, the separatrices and the equilibria. A slope field has the time across. */
export function flowParts(flow: Flow, names: readonly string[], isSlope: boolean): FlowParts {
  const { arrows, nullclines, separatrices, equilibria, held } = flow;
  const zeros = nullclines.flatMap((path, at) =>
    path.x.length > 0 ? { ...path, ...NULLCLINES[at], label: `${names[at]}' = 0` } : [],
  );
  const dots = (list: Flow['equilibria'], colour: string, size: number): Curve => ({
    kind: 'dots',
    x: list.map(({ x }) => x),
    y: list.map(({ y }) => y),
    colour,
    size,
  });
  const unstable = equilibria.filter(({ stability }) => stability === 'unstable');
  const others = equilibria.filter((one) => !unstable.includes(one));
  const placeOf = ({ x, y }: Flow['equilibria'][number]): string => `(${formatNumber(x, 6)}, ${formatNumber(y, 6)})`;
  const values = held.map(([name, value]) => `${name} = ${formatNumber(value, 4)}`);
  const labelled = equilibria.length <= MOST.labelled ? equilibria : [];
  return {
    ground: [
      { kind: 'arrows', ...arrows, colour: 'field', hasHeads: !isSlope },
      ...zeros.map((path): Curve => ({ kind: 'line', ...path, size: 1.5 })),
      ...(separatrices ? [{ kind: 'line', ...separatrices, colour: 'ink', size: 1 } as const] : []),
    ],
    front: [
      dots(equilibria, 'ink', 9),
      dots(unstable, 'paper', 5.5),
      {
        kind: 'labels',
        colour: 'ink',
        x: labelled.map(({ x }) => x),
        y: labelled.map(({ y }) => y),
        texts: labelled.map(({ type }) => type),
      },
    ],
    legend: [
      ...zeros.map(({ label, colour, dash }): LegendEntry => ({
        label,
        colour,
        shape: dash[0] < 2 ? 'dotted' : 'dashes',
      })),
      ...(separatrices ? [{ label: 'separatrix', colour: 'ink', shape: 'line' } as const] : []),
      ...(others.length > 0 ? [{ label: 'equilibrium', colour: 'ink', shape: 'dot' } as const] : []),
      ...(unstable.length > 0 ? [{ label: 'unstable equilibrium', colour: 'ink', shape: 'ring' } as const] : []),
    ],
    snaps: equilibria.map((one) => ({
      x: one.x,
      y: one.y,
      errors: [0, 0],
      describe: () => [`${one.type} at ${placeOf(one)}`, eigenvaluesOf(one)],
    })),
    remarks: equilibria.map((one) => `${capitalised(one.type)} at ${placeOf(one)}: ${eigenvaluesOf(one)}`),
    detail:
      held.length === 0
        ? undefined
        : `the field at ${values.slice(0, MOST.held).join(', ')}${held.length > MOST.held ? ', …' : ''}`,
  };
}
