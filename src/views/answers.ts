import type { StabilityPicture } from '../analysis/linear/picture';
import { stabilityRegion } from '../analysis/stability';
import type { System } from '../compile/system';
import { hasErrors } from '../language/diagnostic';
import type { Span } from '../solve/integrator/integrator';
import type { Plan } from '../solve/plan';
import type { Plot, Run, Trace } from '../solve/run';
import { energyTrace, type Imbalance, imbalanceOf } from './balance';
import { fieldsOf, seriesNamed } from './choices';
import { spaceAxes, type SpaceAxis } from './coordinates';
import { byDecades } from './decades';
import { escapeTime } from './escape';
import { frames } from './frames';
import { type Measures, measuresOf } from './measures';
import type { Outline } from './outline';
import { planeLimits, type PlanePicture, planesOf } from './plane/planes';
import { sectionOf, type SectionPicture } from './plane/section';
import { seriesName } from './series';
import { type SingleNumber, singleNumbers } from './single-numbers';
import { spectrum } from './spectrum';
import { sharingTimes } from './thin';
import { overridesOf, type Tuned } from './tuner';
import type { Frames, Series, Spectrum, ViewOptions } from './types';
import { type Passage, understood } from './understood';
import type { Extent, Tab, ViewSettings } from './view-settings';
import { timeWindow } from './window';

/** The numbers behind each view. */
export interface Contents {
  /** `groups` names the series of each figure, if `plot:` asks for several. */
  whole: { readonly plot: Plot; readonly groups?: readonly (readonly string[])[] };
  zoomed: { readonly plot: Plot; readonly window: Extent };
  phase: { readonly planes: readonly PlanePicture[] };
  section: SectionPicture;
  /** Of a system whose energy is not conserved. */
  energy: { readonly trace: Trace };
  balance: Imbalance;
  /** It has no series if the time in view holds too many steps. */
  measures: { readonly series?: readonly Measures[]; readonly window?: Extent };
  numbers: { readonly numbers: readonly SingleNumber[] };
  spectrum: Spectrum & { readonly names: readonly string[] };
  waves: Omit<Frames, 'places'> & { readonly name: string; readonly axes: readonly SpaceAxis[] };
  /** Around the problem's modes, and in its own tab as a whole too, if that is another window. */
  stability: { readonly region: StabilityPicture; readonly whole?: StabilityPicture };
  problem: { readonly passages: readonly Passage[] };
}

/** Of one run, two answers with the same key are the same. */
export type Answer = { [Type in keyof Contents]: { type: Type; key: string } & Contents[Type] }[keyof Contents];

export interface Question {
  readonly viewSettings: ViewSettings;
  /** The keys of the answers that the page has. */
  readonly known?: readonly string[];
  /** Leaves out the numbers that only go with the pictures, and take longer. */
  readonly isHurried?: boolean;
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
const MOST = { series: 32, figures: 4, spectra: 8, frames: 400, frameValues: 1e6, secondsAfterCancel: 3 };
const AGAINST_TIME = /^(solution|energy|change|exact)\b/;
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

/**
 * The time that a view without a time axis covers, unless the reader has zoomed. It leaves out the end of a blow-up,
 * and of a run that was cancelled all that would keep the reader waiting again.
 */
function usualSpan({ settings }: System, { finished, plot, end, seconds, diagnostics }: Run): Span | undefined {
  if (finished) return undefined;
  const { start } = settings.time.value;
  const share = hasErrors(diagnostics) ? 1 : Math.min(1, MOST.secondsAfterCancel / seconds.integrate);
  return { start, end: (plot && escapeTime(plot)) ?? start + share * (end.t - start) };
}

/** A run that soon failed has used only a few of the slices of its plot. */
function isSliver({ settings }: System, { diagnostics, end, seconds }: Run): boolean {
  const { start, end: last } = settings.time.value;
  return (
    hasErrors(diagnostics) &&
    end.t !== start &&
    (end.t - start) / (last - start) < 1 / 2 &&
    seconds.integrate < MOST.secondsAfterCancel
  );
}

/** The overview draws neither dispersion nor dissipation. */
function withoutMaps(picture: StabilityPicture): StabilityPicture {
  const none = new Float32Array(0);
  const layers = picture.layers.map(({ region, ...layer }) => ({
    ...layer,
    region: { ...region, values: { ...region.values, dispersion: none, dissipation: none } },
  }));
  return { ...picture, layers };
}

function wavesOf(plan: Plan, run: Run, { viewSettings, role }: Question, options: ViewOptions): Contents['waves'] {
  const fields = fieldsOf(plan.system);
  const field = fields.find(({ name }) => name === viewSettings.field) ?? fields[0];
  const cells = field.shape.reduce((product, length) => product * Math.min(length, 128), 1);
  const count = Math.ceil(Math.min(MOST.frames, MOST.frameValues / cells) / (role === 'draft' ? 2 : 1)) + 1;
  const { places, ...rest } = frames(plan, run, field, count, options);
  const axes = spaceAxes(plan.system, field).map((axis, at) => ({
    ...axis,
    places: Float64Array.from(places[at], (place) => axis.places[place]),
  }));
  return { ...rest, name: field.name, axes };
}

/** Works out, the most pressing first, what the reader is looking at and the page does not have. */
export function* answers(subject: Subject, run: Run, question: Question, onProgress: () => void): Generator<Answer> {
  const { plan, outline, text } = subject;
  const { system } = plan;
  const { viewSettings, role, known = [] } = question;
  const { boxes, seeds } = viewSettings;
  const figures = {
    ...outline.figures,
    ...Object.fromEntries(Object.entries(viewSettings.figures ?? {}).filter(([, style]) => style)),
  };
  const limits = figures.solution?.x?.limits;
  const window = viewSettings.window ?? (limits && { min: limits[0], max: limits[1] });
  const options = { window: spanOf(system, run, window), onProgress };
  const untimed = { window: options.window ?? usualSpan(system, run), onProgress };
  const namesOf = (series: readonly Series[]): string[] => series.map((one) => seriesName(system, one));

  const requested = seriesNamed(system, viewSettings.series);
  const inTime = system.plots.filter(({ against }) => against === undefined).map(({ series }) => series);
  const groups = requested.length > 0 ? [] : inTime.length > MOST.figures ? [inTime.flat()] : inTime;
  const chosen = [...new Set([...requested, ...groups.flat()])].slice(0, MOST.series);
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

  const tab = outline.tabs.includes(viewSettings.tab) ? viewSettings.tab : 'overview';
  const view = tab === 'overview' ? outline.featured : tab;
  const isDiagram = view === 'branches';
  const hasSolution = !isDiagram && tab === (outline.tabs.includes('solution') ? 'solution' : 'overview');
  const hasErrorPlots = (tab === 'overview' && !isDiagram) || tab === 'errors';
  const width = PLOT_WIDTH[role];
  const drawn = (plot: Plot): Plot => ({
    solution: hasSolution ? sharingTimes(plot).solution : [],
    invariants: hasErrorPlots ? plot.invariants : [],
    error: hasErrorPlots ? plot.error : undefined,
  });

  const isLogarithmic = Object.entries(figures).some(
    ([id, style]) => AGAINST_TIME.test(id) && style?.x?.scale === 'log',
  );
  const plotOver = (span: Span | undefined, plotOf: (window: Span | undefined, width: number) => Plot): Plot =>
    isLogarithmic
      ? byDecades(run, span ?? { start: system.settings.time.value.start, end: run.end.t }, width, plotOf)
      : plotOf(span, width);
  const solutionOver = (span?: Span): Plot =>
    plotOver(span, (part, slices) =>
      timeWindow(plan, run, hasSolution ? shown() : [], slices, { window: part, onProgress }),
    );

  function* againstTime(): Generator<Answer> {
    if (!hasSolution && !hasErrorPlots) return;
    const isKept = run.plot && !(hasSolution && chosen.length > 0) && !isSliver(system, run) && !isLogarithmic;
    yield* answer('whole', [chosen, tab, isLogarithmic], () => ({
      plot: drawn(isKept ? run.plot! : solutionOver()),
      groups: groups.length > 1 ? groups.map(namesOf) : undefined,
    }));
    if (!window || !options.window) return;
    yield* answer('zoomed', [chosen, tab, window, isLogarithmic], () => ({
      plot: drawn(solutionOver(options.window)),
      window,
    }));
  }

  function* ownView(): Generator<Answer> {
    if (LEFT_OUT[role].includes(view)) return;
    switch (view) {
      case 'phase':
        return yield* answer(view, [tab, viewSettings.phasePair, window, boxes, seeds, planeLimits(figures)], () => ({
          planes: planesOf(
            plan,
            run,
            { viewSettings: { ...viewSettings, figures }, role },
            { ...untimed, isRough: role === 'draft' },
          ),
        }));
      case 'section':
        return yield* answer(view, [viewSettings.sectionPair, window, seeds], () =>
          sectionOf(plan, run, role === 'pinned' ? { ...viewSettings, seeds: undefined } : viewSettings, options),
        );
      case 'spectrum':
        return yield* answer(view, [chosen, window], () => {
          const series = shown().slice(0, MOST.spectra);
          return { ...spectrum(plan, run, series, { ...untimed, isRough: role !== 'full' }), names: namesOf(series) };
        });
      case 'waves':
        return yield* answer(view, [viewSettings.field, window], () => wavesOf(plan, run, question, untimed));
      case 'stability':
        return yield* answer(view, [tab], () => {
          const region = stabilityRegion(plan, run, STABILITY_GRID, true);
          if (tab !== view) return { region: withoutMaps(region) };
          const whole = stabilityRegion(plan, run, STABILITY_GRID);
          return { region, whole: whole.window.right === region.window.right ? undefined : whole };
        });
      case 'problem':
        return yield* answer(view, [], () => ({ passages: understood(text, overridesOf(subject), system) }));
    }
  }

  const leads = tab === 'overview' && outline.leads;
  if (leads) yield* ownView();
  yield* againstTime();
  const balance = tab === 'errors' || (hasErrorPlots && !outline.isFound) ? system.balance() : undefined;
  if (balance) {
    const energyOver = (part: Span | undefined, slices: number): Plot => ({
      solution: [energyTrace(plan, run, balance, slices, { window: part, onProgress })],
      invariants: [],
    });
    yield* answer('energy', [window, isLogarithmic], () => ({
      trace: plotOver(untimed.window, energyOver).solution[0],
    }));
  }
  if (!leads) yield* ownView();
  if (role !== 'full' || question.isHurried) return;
  if (balance) yield* answer('balance', [window], () => imbalanceOf(plan, run, balance, width, untimed));
  if (system.numbers) yield* answer('numbers', [], () => ({ numbers: singleNumbers(plan, run, { onProgress }) }));
  if (hasSolution && run.finished) {
    yield* answer('measures', [chosen, window], () => ({
      series: measuresOf(plan, run, shown().slice(0, MOST.spectra), options),
      window,
    }));
  }
}
