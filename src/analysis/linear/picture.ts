import { brief } from '../../text/numbers';
import { describeTerms } from './facts';
import type { Linearised } from './largest-step';
import { type Mark, type StabilityOverview, stabilityOverview } from './overview';
import { type Grid, type Plane, planesOf, type Region, regionOf, type Window } from './region';
import { spectralRadius, type Tested } from './tested';

export interface Layer {
  readonly method: string;
  readonly region: Region;
  readonly outlook?: StabilityOverview;
  /** The leading terms. */
  readonly terms: Readonly<Record<'dispersion' | 'dissipation', string>>;
}

export interface StabilityPicture {
  readonly plane: Plane;
  /** Those that all its methods have. */
  readonly planes: readonly Plane[];
  readonly window: Window;
  /** The second is drawn as an outline over the first. */
  readonly layers: readonly Layer[];
  /** The test equation, and what is held fixed. */
  readonly caption: string;
}

/** What is left out is chosen. */
export interface Framing {
  readonly plane?: Plane;
  readonly window?: Window;
}

const EQUATIONS: Record<Plane, string> = {
  perturbed: 'q″ + ω²q = −εq',
  interval: 'q″ = −ω²q',
  complex: 'y′ = λy',
  damped: 'q″ + ω²q = −μq′',
};

function roundUp(size: number): number {
  const unit = 10 ** Math.floor(Math.log10(size)) / 2;
  return unit * Math.ceil(size / unit);
}

/** The H up to which a method's first gaps in stability show. */
function reachOf(tested: Tested, plane: Plane): number {
  const { order, form } = tested.method;
  if (form === 'adapted' && plane === 'perturbed') return Math.max(7, order / Math.SQRT2);
  const matrixAt = tested.at(0);
  const lastStable = [1, 2, 3, 4, 5, 6, 8, 10, 14, 20, 30].findLast((H) => spectralRadius(matrixAt(H * H)) < 1.05) ?? 1;
  return Math.max(3.4, Math.min(1.6 * lastStable, 2 * order));
}

/** It takes in the problem's modes, unless they are so far out that the region would shrink to nothing. */
function windowFor(methods: readonly Tested[], plane: Plane, marks: readonly Mark[]): Window {
  const reach = Math.max(...methods.map((tested) => reachOf(tested, plane)));
  const farthest = 1.15 * Math.max(0, ...marks.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]));
  const [own, most] = plane === 'perturbed' ? [reach ** 2, 16 * reach ** 2] : [reach, 4 * reach];
  const size = roundUp(Math.max(own, Math.min(farthest, most)));
  if (plane === 'complex') return { left: -1.25 * size, right: 0.75 * size, bottom: -size, top: size };
  return { left: 0, right: size, bottom: plane === 'perturbed' ? -size : 0, top: size };
}

/** Where the modes would crowd into a corner of the usual window, one in which the farthest is about half way out. */
function closeTo(marks: readonly Mark[], plane: Plane, usual: Window): Window {
  const [across, up] = (['x', 'y'] as const).map((axis) => Math.max(0, ...marks.map((mark) => Math.abs(mark[axis]))));
  const size = roundUp(2 * Math.max(across, up));
  // Along a line, modes stay apart for longer than in a plane.
  if (!(size < usual.top / (plane === 'interval' ? 8 : 3))) return usual;
  if (plane === 'complex') return { left: -1.25 * size, right: 0.75 * size, bottom: -size, top: size };
  const top = plane === 'interval' ? size : roundUp(Math.max(2 * up, size / 10));
  return { left: 0, right: size, bottom: plane === 'perturbed' ? -top : 0, top };
}

export interface PictureOptions extends Framing {
  readonly grid: Grid;
  /** Whether the window is to show the problem's modes apart, rather than the whole region. */
  readonly fitsModes?: boolean;
  /** For each method. */
  readonly problems?: readonly (Linearised | undefined)[];
  readonly draw?: typeof regionOf;
}

export function stabilityPicture(methods: readonly Tested[], options: PictureOptions): StabilityPicture {
  const { grid, problems, draw = regionOf } = options;
  const planes = methods.map(planesOf).reduce((common, own) => common.filter((plane) => own.includes(plane)));
  const isDamped = problems?.[0]?.modes.some(({ damping }) => damping > 0) && planes[0] !== 'complex';
  const wanted = [options.plane, isDamped && 'damped', methods.some(({ seesV }) => seesV) && 'perturbed'];
  const plane = wanted.find((one): one is Plane => planes.includes(one as Plane)) ?? planes[0];
  const outlooks = methods.map((tested, at) => problems?.[at] && stabilityOverview(tested, problems[at], plane));
  const asked = plane === (options.plane ?? plane) ? options.window : undefined;
  const marks = outlooks[0]?.marks ?? [];
  const usual = asked ?? windowFor(methods, plane, marks);
  const window = options.fitsModes ? closeTo(marks, plane, usual) : usual;

  const fitted = methods.map(({ method }, at) =>
    method.fitted ? (outlooks[at]?.step ?? 0) * (problems?.[at]?.frequency ?? 0) : 0,
  );
  const frozen = methods.find(({ method }) => method.procedure?.kind === 'taylor')?.step;
  const remarks = [
    plane === 'complex' &&
      methods.some(({ method }) => method.fitted) &&
      `fitted at v = ${brief(Math.max(...fitted), 3)}${methods[0].step.isExponent ? ' i' : ''}`,
    plane === 'interval' && methods.some(({ seesV }) => seesV) && 'with M = 0 and no fitting',
    frozen && `in a step of ${brief(frozen.length, 3)} from t = ${brief(frozen.time, 3)}`,
  ];
  const layers = methods.map((tested, at) => ({
    method: tested.method.name,
    region: draw(tested, plane, window, grid, fitted[at]),
    outlook: outlooks[at],
    terms: describeTerms(tested),
  }));
  return { plane, planes, window, layers, caption: [`on ${EQUATIONS[plane]}`, ...remarks.filter(Boolean)].join(', ') };
}
