import type { System } from '../../compile/system';
import type { Plan } from '../../solve/plan';
import type { Run } from '../../solve/run';
import { ownPlanes, phasePair, type Plane, seriesNamed } from '../choices';
import { paths } from '../paths';
import { seriesName } from '../series';
import { sizeOf, thinned } from '../thin';
import type { Path, Series, ViewOptions } from '../types';
import type { Box, Extent, ViewSettings } from '../view-settings';
import { type Flow, flowIn, restsIn } from './flow';
import { runFrom } from './seeds';
import { joinedPath, Slice, TIME_AXIS } from './slice';
import { trajectory } from './trajectories';

export interface PlanePicture {
  readonly heading: string;
  /** The names of its first curve's axes, under which the reader's choices for it are kept. */
  readonly place: string;
  /** Whether both axes are lengths. */
  readonly isSpace: boolean;
  /** Whether its axes are the reader's to choose. */
  readonly isChosen: boolean;
  readonly curves: readonly (Path & { readonly names: readonly string[] })[];
  /** Present if a point of the plane stands for a state: the orbits that the reader has added. */
  readonly added?: readonly Path[];
  /** With the box that it covers. */
  readonly flow?: Flow & { readonly box: Box };
}

export interface PlaneQuestion {
  readonly viewSettings: ViewSettings;
  readonly role: 'full' | 'draft' | 'pinned';
}

const PORTRAIT = 'Phase plane';
const MOST = { figures: 4, curves: 32, aspect: 4, stateInSlice: 200 };
/** In shares of an orbit's size: the room around it, and how far away an equilibrium is still taken into view. */
const [MARGIN, REACH] = [0.12, 0.6];
const MOST_FRAMED = 3;

function extentAround(columns: readonly ArrayLike<number>[], margin: number): Extent {
  let [min, max] = [Infinity, -Infinity];
  for (const column of columns)
    for (let at = 0; at < column.length; at++)
      if (Number.isFinite(column[at])) [min, max] = [Math.min(min, column[at]), Math.max(max, column[at])];
  if (!(min <= max)) return { min: -1, max: 1 };
  const size = Math.max(-min, max);
  const room = max - min > 1e-9 * size ? margin * (max - min) : size || 1;
  // Rounded ends keep the field still while a slider changes the orbit a little.
  const unit = 2 ** Math.floor(Math.log2(room / 2));
  return { min: unit * Math.floor((min - room) / unit), max: unit * Math.ceil((max + room) / unit) };
}

/** Round an orbit and the equilibria near it. */
function boxFor(system: System, run: Run, axes: readonly Series[], { x, y }: Path): Box {
  if (axes[0] === TIME_AXIS) {
    const { start, end } = system.settings.time.value;
    return { x: { min: Math.min(start, end), max: Math.max(start, end) }, y: extentAround([y], 2 * MARGIN) };
  }
  const near = restsIn(
    new Slice(system, axes, { x: extentAround([x], REACH), y: extentAround([y], REACH) }),
    run,
    true,
  ).isolated;
  // Of a whole row of equilibria, the outer ones say nothing new.
  const framed = near.length <= MOST_FRAMED ? near : [];
  const [across, up] = [x, y].map((own, at) => extentAround([own, framed.map(({ state }) => state[axes[at]])], MARGIN));
  return { x: across, y: up };
}

/** Positions are lengths, and so are formulas in them, such as the tip of a pendulum, unless the picture would be a strip. */
function areLengths(
  { initial, size, quantities, secondOrder }: System,
  series: readonly Series[],
  curves: readonly Path[],
): boolean {
  const isLength = (one: Series): boolean =>
    one < initial.length ? one >= 0 && one < initial.length - size : !!secondOrder && !quantities.values().usesVelocity;
  const [width, height] = (['x', 'y'] as const).map((axis) => Math.max(...curves.map((curve) => sizeOf(curve[axis]))));
  return series.every(isLength) && Math.max(width / height, height / width) <= MOST.aspect;
}

function addedOrbit(plan: Plan, slice: Slice, point: readonly number[], options: ViewOptions): Path {
  const from = slice.stateAt(point);
  if (slice.axes[0] !== TIME_AXIS) return paths(...runFrom(plan, from, options), [slice.axes], options)[0];
  const { min, max } = slice.box.x;
  const [before, after] = [min, max].map((end) => trajectory(slice, from, end, options));
  return joinedPath([[...before.reverse(), ...after]]);
}

function pictureOf(
  plan: Plan,
  run: Run,
  plane: Plane & { readonly id: string },
  { viewSettings, role }: PlaneQuestion,
  options: ViewOptions,
): Omit<PlanePicture, 'isChosen'> {
  const { system } = plan;
  const { length } = system.initial;
  const pairs = plane.pairs.slice(0, MOST.curves);
  const [axes] = pairs;
  const isSlope = axes[0] === TIME_AXIS;
  const lighter = (path: Path): Path => thinned(path, options.isRough ? undefined : 1 / 2000);
  const found = isSlope
    ? paths(plan, run, [[0, 0]], options).map((path) => ({ ...path, x: path.t! }))
    : paths(plan, run, pairs, options);
  const nameOf = (series: Series): string =>
    series === TIME_AXIS ? system.settings.variable : seriesName(system, series);
  const curves = found.map((path, at) => ({ ...lighter(path), names: pairs[at].map(nameOf) }));
  const key = curves[0].names.join(' ');
  const picture = { heading: plane.heading, place: key, isSpace: areLengths(system, pairs.flat(), curves), curves };
  const isState = pairs.length === 1 && axes.length === 2 && axes[0] !== axes[1] && axes.every((one) => one < length);
  if (!isState || role === 'pinned' || length > MOST.stateInSlice) return picture;

  // Between two positions, the arrows would only repeat the initial velocity.
  const isAsked =
    viewSettings.tab === 'phase' && plane.heading === PORTRAIT && !axes.every((one) => one < length - system.size);
  const hasFlow = isSlope || isAsked || (length === 2 && !system.firstOrder.usesTime);
  const seeds = viewSettings.seeds?.[key] ?? [];
  if (!hasFlow && seeds.length === 0) return { ...picture, added: [] };

  const styled = (box: Box): Box => {
    const [x, y] = (['x', 'y'] as const).map((axis) => {
      const limits = viewSettings.figures?.[plane.id]?.[axis]?.limits;
      return limits ? { min: limits[0], max: limits[1] } : box[axis];
    });
    return { x, y };
  };
  const slice = new Slice(system, axes, viewSettings.boxes?.[key] ?? styled(boxFor(system, run, axes, found[0])));
  const added = seeds.map((point) => lighter(addedOrbit(plan, slice, point, options)));
  return {
    ...picture,
    added,
    flow: hasFlow ? { ...flowIn(slice, run, options), box: slice.box } : undefined,
  };
}

/** The part of the figures' styles that the planes are worked out for. */
export function planeLimits(figures: ViewSettings['figures'] = {}): unknown[] {
  return Object.entries(figures).flatMap(([id, { x, y } = {}]) =>
    id.startsWith('phase') && (x?.limits || y?.limits) ? [[id, x?.limits, y?.limits]] : [],
  );
}

/** What `plot:` asks for, or the orbits, and then the plane of the reader's choice. The overview has only the first. */
export function planesOf(plan: Plan, run: Run, question: PlaneQuestion, options: ViewOptions): PlanePicture[] {
  const { system } = plan;
  const requested = seriesNamed(system, question.viewSettings.phasePair);
  const isScalar = system.initial.length === 1;
  const portrait: Plane = isScalar
    ? { heading: 'Slope field', pairs: [[TIME_AXIS, 0]] }
    : { heading: PORTRAIT, pairs: [requested.length === 2 ? requested : phasePair(system)] };
  const own = ownPlanes(system).slice(0, MOST.figures);
  const isRepeated = system.initial.length === 2 && own.some(({ pairs }) => String(pairs) === String(portrait.pairs));
  return [...own, ...(isRepeated ? [] : [portrait])]
    .slice(0, question.viewSettings.tab === 'phase' ? undefined : 1)
    .map((plane, at) => ({
      ...pictureOf(plan, run, { ...plane, id: at === 0 ? 'phase' : `phase ${at + 1}` }, question, options),
      isChosen: plane === portrait && !isScalar,
    }));
}
