import type { StabilityPicture } from '../analysis/linear/picture';
import { stabilityRegion } from '../analysis/stability';
import type { System } from '../compile/system';
import type { Span } from '../solve/integrator/integrator';
import type { Plan } from '../solve/plan';
import type { Plot, Run } from '../solve/run';
import { fieldsOf, ownPlanes, phasePair, type Plane, sectionPair, seriesNamed } from './choices';
import { frames } from './frames';
import type { Outline } from './outline';
import { paths } from './paths';
import { seriesName, valuesAt } from './series';
import { spectrum } from './spectrum';
import { sharingTimes, sizeOf, thinned } from './thin';
import { overridesOf, type Tuned } from './tuner';
import type { Frames, Path, Series, Spectrum, ViewOptions } from './types';
import { type Passage, understood } from './understood';
import type { Extent, Pair, Tab, ViewSettings } from './view-settings';
import { timeWindow } from './window';

export interface PlanePicture {
  readonly heading: string;
  /** Whether both axes are lengths. */
  readonly isSpace: boolean;
  /** Whether its axes are the reader's to choose. */
  readonly isChosen: boolean;
  readonly curves: readonly (Path & { readonly names: Pair })[];
}

/** The numbers behind each view. */
export interface Contents {
  /** `groups` names the series of each figure, if `plot:` asks for several. */
  whole: { readonly plot: Plot; readonly groups?: readonly (readonly string[])[] };
  zoomed: { readonly plot: Plot; readonly window: Extent };
  phase: { readonly planes: readonly PlanePicture[] };
  section: Path & { readonly names: Pair; readonly surface: string };
  spectrum: Spectrum & { readonly names: readonly string[] };
  /** `origin` is the first index along each axis. */
  waves: Frames & { readonly name: string; readonly origin: readonly number[] };
  stability: { readonly region: StabilityPicture };
  problem: { readonly passages: readonly Passage[] };
}

/** Of one run, two answers with the same key are the same. */
export type Answer = { [Type in keyof Contents]: { type: Type; key: string } & Contents[Type] }[keyof Contents];

export interface Question {
  readonly wishes: ViewSettings;
  /** The keys of the answers that the page has. */
  readonly known?: readonly string[];
  /** A draft is one frame of a slider's drag. A pinned run is only drawn behind another. */
  readonly role: 'full' | 'draft' | 'pinned';
}

export interface Subject extends Tuned {
  readonly plan: Plan;
  readonly outline: Outline;
}

/** The full width is enough for a wide panel, so that resizing needs no new run. */
export const PLOT_WIDTH = { full: 1000, pinned: 1000, draft: 400 };
const STABILITY_GRID = { columns: 180, rows: 180 };
const MOST = { series: 32, figures: 4, spectra: 8, frames: 400, frameValues: 1e6, aspect: 5 };
const LEFT_OUT: Record<Question['role'], Tab[]> = {
  full: [],
  draft: ['stability'],
  pinned: ['stability', 'problem', 'waves'],
};

/** The zoomed time in the run's direction, unless the run never got there. */
export function spanOf({ settings }: System, run: Run, window?: Extent): Span | undefined {
  const { start } = settings.time.value;
  if (!window || window.max <= Math.min(start, run.end.t) || window.min >= Math.max(start, run.end.t)) return undefined;
  return run.end.t > start ? { start: window.min, end: window.max } : { start: window.max, end: window.min };
}

/** Formulas in the positions alone, such as the tip of a pendulum, are taken for coordinates if their sizes are alike. */
function arePoints({ initial, quantities }: System, series: readonly Series[], curves: readonly Path[]): boolean {
  if (series.some((one) => one < initial.length) || quantities.values().usesVelocity) return false;
  const [width, height] = (['x', 'y'] as const).map((axis) => Math.max(...curves.map((curve) => sizeOf(curve[axis]))));
  return Math.max(width / height, height / width) <= MOST.aspect;
}

function planesOf({ plan }: Subject, run: Run, { wishes, role }: Question, options: ViewOptions): PlanePicture[] {
  const { system } = plan;
  const wished = seriesNamed(system, wishes.phasePair);
  const [x, y = x] = wished.length === 2 ? wished : phasePair(system);
  const portrait: Plane = { heading: 'Phase portrait', pairs: [[x, y]] };
  const planes = [...ownPlanes(system).slice(0, MOST.figures), portrait].slice(
    0,
    wishes.tab === 'phase' ? undefined : 1,
  );
  const lengths = system.initial.length - system.size;
  return planes.map((plane) => {
    const pairs = plane.pairs.slice(0, MOST.series);
    const curves = paths(plan, run, pairs, options).map((path, at) => ({
      ...(role === 'draft' ? thinned(path) : path),
      names: [seriesName(system, pairs[at][0]), seriesName(system, pairs[at][1])] as const,
    }));
    const isSpace = pairs.flat().every((series) => series < lengths) || arePoints(system, pairs.flat(), curves);
    return { heading: plane.heading, isSpace, isChosen: plane === portrait, curves };
  });
}

function sectionOf(system: System, { crossings = [] }: Run, wishes: ViewSettings, span?: Span): Contents['section'] {
  const wished = seriesNamed(system, wishes.sectionPair);
  const series = wished.length > 0 ? wished : sectionPair(system);
  const within = span ? crossings.filter(({ t }) => (t - span.start) * (span.end - t) >= 0) : crossings;
  const [x, y] = [Float64Array.from(within, ({ t }) => t), ...valuesAt(system, within, series)].slice(-2);
  const [across, up] = [system.settings.variable, ...series.map((one) => seriesName(system, one))].slice(-2);
  const surface = [system.section?.text, system.section?.direction].filter(Boolean).join(', ');
  return { x, y, names: [across, up], surface };
}

function wavesOf(plan: Plan, run: Run, { wishes, role }: Question, options: ViewOptions): Contents['waves'] {
  const fields = fieldsOf(plan.system);
  const field = fields.find(({ name }) => name === wishes.field) ?? fields[0];
  const cells = field.shape.reduce((product, length) => product * Math.min(length, 128), 1);
  const count = Math.ceil(Math.min(MOST.frames, MOST.frameValues / cells) / (role === 'draft' ? 2 : 1)) + 1;

  return { ...frames(plan, run, field, count, options), name: field.name, origin: field.origin };
}

/** Works out, the most pressing first, what the reader is looking at and the page does not have. */
export function* answers(subject: Subject, run: Run, question: Question, onProgress: () => void): Generator<Answer> {
  const { plan, outline, text } = subject;
  const { system } = plan;
  const { wishes, role, known = [] } = question;
  const { window } = wishes;
  const options = { window: spanOf(system, run, window), onProgress };
  const namesOf = (series: readonly Series[]): string[] => series.map((one) => seriesName(system, one));

  const wished = seriesNamed(system, wishes.series);
  const inTime = system.plots.filter(({ against }) => against === undefined).map(({ series }) => series);
  const groups = wished.length > 0 ? [] : inTime.length > MOST.figures ? [inTime.flat()] : inTime;
  const chosen = [...new Set([...wished, ...groups.flat()])].slice(0, MOST.series);
  const shown = (): Series[] =>
    chosen.length > 0
      ? chosen
      : seriesNamed(
          system,
          run.plot?.solution.map(({ name }) => name),
        );

  function* answer<Type extends keyof Contents>(
    type: Type,
    dependsOn: unknown,
    work: () => Contents[Type],
  ): Generator<Answer> {
    const key = JSON.stringify([type, dependsOn]);
    if (!known.includes(key)) yield { type, key, ...(work() as object) } as Answer;
  }

  yield* answer('whole', chosen, () => ({
    plot: sharingTimes(
      chosen.length === 0 && run.plot ? run.plot : timeWindow(plan, run, shown(), PLOT_WIDTH[role], { onProgress }),
    ),
    groups: groups.length > 1 ? groups.map(namesOf) : undefined,
  }));
  const tab = outline.tabs.includes(wishes.tab) ? wishes.tab : 'overview';
  if (window && options.window && (tab === 'overview' || tab === 'errors')) {
    yield* answer('zoomed', [chosen, window], () => ({
      plot: timeWindow(plan, run, shown(), PLOT_WIDTH[role], options),
      window,
    }));
  }
  const view = tab === 'overview' ? outline.featured : tab;
  if (LEFT_OUT[role].includes(view)) return;
  switch (view) {
    case 'phase':
      return yield* answer(view, [tab, wishes.phasePair, window], () => ({
        planes: planesOf(subject, run, question, options),
      }));
    case 'section':
      return yield* answer(view, [wishes.sectionPair, window], () => sectionOf(system, run, wishes, options.window));
    case 'spectrum':
      return yield* answer(view, [chosen, window], () => {
        const series = shown().slice(0, MOST.spectra);
        return { ...spectrum(plan, run, series, options), names: namesOf(series) };
      });
    case 'waves':
      return yield* answer(view, [wishes.field, window], () => wavesOf(plan, run, question, options));
    case 'stability':
      return yield* answer(view, [], () => ({ region: stabilityRegion(plan, run, STABILITY_GRID) }));
    case 'problem':
      return yield* answer(view, [], () => ({ passages: understood(text, overridesOf(subject), system) }));
  }
}
