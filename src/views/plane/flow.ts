import { evenlySpread } from '../../numerics/vector';
import type { Run } from '../../solve/run';
import { seriesName } from '../series';
import type { Path, ViewOptions } from '../types';
import { type Equilibria, equilibriaIn, type Equilibrium } from './equilibria';
import { type Arrows, directionField, nullclines } from './field';
import { type Slice, TIME_AXIS } from './slice';
import { separatrices } from './trajectories';

/** What the equations do all over a plane. */
export interface Flow {
  readonly arrows: Arrows;
  /** Where the rate along each axis is zero. */
  readonly nullclines: readonly Path[];
  readonly equilibria: readonly (Omit<Equilibrium, 'state'> & { readonly x: number; readonly y: number })[];
  readonly hasMoreEquilibria: boolean;
  readonly separatrices?: Path;
  /** What the slice holds fixed, by name: the other components, and the time if the equations have it. */
  readonly held: readonly (readonly [string, number])[];
}

/** Points along each side of the grid that nullclines are looked for in. */
const GRID = { fine: 81, rough: 31 };
/** Of a larger system, no equilibria are looked for. */
const MOST_COMPONENTS = 12;

/** The equilibria that a plane shows. A system that depends on the time has none. */
export function restsIn(slice: Slice, run: Run, isRough: boolean): Equilibria {
  const { initial, firstOrder } = slice.system;
  if (firstOrder.usesTime || initial.length > MOST_COMPONENTS || slice.axes.includes(TIME_AXIS))
    return { isolated: [], areMore: false };
  // An equilibrium outside the slice may be found from the orbit that goes round it.
  const states = initial.length > 2 ? (run.checkpoints?.states ?? []) : [];
  return equilibriaIn(
    slice,
    evenlySpread(Math.min(24, states.length), states.length).map((at) => states[at].state),
    isRough,
  );
}

export function flowIn(slice: Slice, run: Run, options: ViewOptions): Flow {
  const { isRough = false } = options;
  const { system, axes } = slice;
  const { initial, settings } = system;
  const { isolated: equilibria, areMore } = restsIn(slice, run, isRough);
  const held = [...initial].flatMap((value, i): [string, number][] =>
    axes.includes(i) ? [] : [[seriesName(system, i), value]],
  );
  if (system.firstOrder.usesTime && !axes.includes(TIME_AXIS))
    held.unshift([settings.variable, settings.time.value.start]);
  // Through a reset no orbit can be followed backwards.
  const hasManifolds = initial.length === 2 && !system.jumps && equilibria.some(({ type }) => type === 'saddle');
  return {
    arrows: directionField(slice),
    nullclines: nullclines(slice, isRough ? GRID.rough : GRID.fine),
    equilibria: equilibria.map(({ state, ...rest }) => ({ ...rest, x: state[axes[0]], y: state[axes[1]] })),
    hasMoreEquilibria: areMore,
    separatrices: hasManifolds ? separatrices(slice, equilibria, options) : undefined,
    held,
  };
}
