import type { System } from '../compile/system';
import type { FigureStyle } from '../language/figure';
import type { Span } from '../solve/integrator/integrator';
import type { Plan } from '../solve/plan';
import { fieldsOf, offeredSeries, ownPlanes } from './choices';
import { seriesCount, seriesName } from './series';
import type { Tab } from './view-settings';

/** What the page must know of a problem, whatever its run. */
export interface Outline {
  readonly title?: string;
  readonly time: Span;
  /** The name of the time. */
  readonly variable: string;
  readonly whyNoEnergy?: string;
  /** Whether forces or events change the energy, so that its change is no error. */
  readonly hasBalance: boolean;
  readonly hasNumbers: boolean;
  readonly figures: Readonly<Record<string, FigureStyle>>;
  /** Whether the run is the outcome of a search. */
  readonly isFound: boolean;
  readonly hasLaws: boolean;
  readonly tabs: readonly Tab[];
  /** The view that the overview shows beside the solution and the energy. */
  readonly featured: Tab;
  /** Whether that view is the picture that the file is after, and so comes first. */
  readonly leads: boolean;
  /** Whether it is all that the overview shows: a diagram or a stability chart, of which no one run is typical. */
  readonly standsAlone: boolean;
  /** The names of series to choose from, and whether there are more. */
  readonly offered: readonly string[];
  readonly offersAll: boolean;
  readonly fields: readonly string[];
}

/** With fewer points than this, the solution's own curves say more than a colour map. */
const LATTICE = 12;

function searchOf({ follow, shoot, control, settings }: System): Tab | undefined {
  if (follow) return 'branches';
  return shoot ? 'shooting' : control ? 'control' : settings.isPeriodic ? 'orbit' : undefined;
}

function featuredOf({ system, method, steps }: Plan): Tab {
  const { sweep, section, plots, size, initial } = system;
  if (sweep) return 'sweep';
  const search = searchOf(system);
  if (search) return search;
  if (system.settings.lyapunov) return 'lyapunov';
  if (section) return 'section';
  if (plots.some(({ against }) => against !== undefined)) return 'phase';
  if (fieldsOf(system).some(({ shape }) => shape.length > 1 || shape[0] >= LATTICE)) return 'waves';
  // Who names both the method and the step is studying the method.
  if (method && steps !== undefined) return 'stability';
  const isLinear = size > 1 && system.secondOrder?.matrix.values.length && !system.places.state;
  return !isLinear && (initial.length <= 3 || ownPlanes(system).length > 0) ? 'phase' : 'spectrum';
}

/** The phase plane of one oscillator comes second to its solution, unless the file asks for it. */
function isFirstPicture(featured: Tab, system: System): boolean {
  if (featured === 'phase') return ownPlanes(system).length > 0;
  return !['shooting', 'orbit', 'control', 'stability', 'spectrum'].includes(featured);
}

/** Beside a wave, curves of single points say something only if the file has picked them. */
function picksCurves({ plots }: System): boolean {
  const count = plots.flatMap(({ series, against }) => (against === undefined ? series : [])).length;
  return count > 0 && count < 8;
}

/** `asWritten` is the plan without sliders, so that moving one does not change which view is featured. */
export function outlineOf({ system }: Plan, asWritten: Plan): Outline {
  const offered = offeredSeries(system).map((series) => seriesName(system, series));
  const fields = fieldsOf(system).map(({ name }) => name);
  const search = searchOf(asWritten.system);
  const featured = featuredOf(asWritten);
  const isChart = search === 'orbit' && system.sweep?.second !== undefined;
  const applies: Record<Tab, unknown> = {
    overview: true,
    solution: isChart || (featured === 'waves' && !picksCurves(system)),
    sweep: system.sweep,
    branches: search === 'branches',
    lyapunov: system.settings.lyapunov,
    shooting: search === 'shooting',
    orbit: search === 'orbit',
    control: search === 'control',
    phase: true,
    section: system.section,
    waves: fields.length > 0,
    spectrum: true,
    errors: true,
    stability: true,
    problem: true,
  };
  const tabs = (Object.keys(applies) as Tab[]).filter((tab) => applies[tab]);
  return {
    title: system.settings.title,
    time: system.settings.time.value,
    variable: system.settings.variable,
    whyNoEnergy: system.whyNoEnergy,
    hasBalance: system.balance() !== undefined,
    hasNumbers: system.numbers !== undefined,
    figures: system.settings.figures ?? {},
    isFound: search !== undefined || Boolean(system.twoPoint),
    hasLaws: system.laws.length > 0,
    tabs,
    featured: tabs.includes(featured) ? featured : 'spectrum',
    leads: tabs.includes(featured) && isFirstPicture(featured, asWritten.system),
    standsAlone: isChart || featured === 'branches',
    offered,
    offersAll: offered.length === seriesCount(system),
    fields,
  };
}
