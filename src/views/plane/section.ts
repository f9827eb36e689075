import type { Span } from '../../solve/integrator/integrator';
import type { Plan } from '../../solve/plan';
import type { Run } from '../../solve/run';
import { sectionPair, seriesNamed } from '../choices';
import { seriesName, valuesAt } from '../series';
import type { Path, ViewOptions } from '../types';
import type { Pair, ViewSettings } from '../view-settings';
import { onSection, runFrom } from './seeds';

export interface SectionPicture extends Path {
  readonly names: Pair;
  readonly surface: string;
  /** The name under which the reader's choices for it are kept. */
  readonly place: string;
  /** Present if a point of the plane stands for a state. An orbit that cannot start where it was asked to is empty. */
  readonly added?: readonly Path[];
}

const MOST_COMPONENTS = 200;

export function sectionOf(plan: Plan, run: Run, viewSettings: ViewSettings, options: ViewOptions): SectionPicture {
  const { system } = plan;
  const requested = seriesNamed(system, viewSettings.sectionPair);
  const series = requested.length > 0 ? requested : sectionPair(system);
  const pathOf = ({ crossings = [] }: Run, span?: Span): Path => {
    const within = span ? crossings.filter(({ t }) => (t - span.start) * (span.end - t) >= 0) : crossings;
    const [x, y] = [Float64Array.from(within, ({ t }) => t), ...valuesAt(system, within, series)].slice(-2);
    return { x, y };
  };
  const [across, up] = [system.settings.variable, ...series.map((one) => seriesName(system, one))].slice(-2);
  const surface = [system.section?.text, system.section?.direction].filter(Boolean).join(', ');
  const key = `section ${across} ${up}`;
  const first = run.crossings?.find(({ t }) => t !== system.settings.time.value.end);
  const { length } = system.initial;
  const isState = new Set(series).size === 2 && series.every((one) => one < length) && length <= MOST_COMPONENTS;
  const added = (viewSettings.seeds?.[key] ?? []).map((point): Path => {
    const from = isState && first && onSection(system, first, series, point);
    const crossings = from ? [from, ...(runFrom(plan, from, options)[1].crossings ?? [])] : [];
    return pathOf({ ...run, crossings }, options.window);
  });
  return {
    ...pathOf(run, options.window),
    names: [across, up],
    surface,
    place: key,
    added: isState && first ? added : undefined,
  };
}
