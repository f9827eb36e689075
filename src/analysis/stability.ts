import { buildMethod, exactSolution } from '../methods/catalogue';
import type { Method } from '../methods/method';
import { remember } from '../numerics/memo';
import { fitsExponent } from '../solve/fitting';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import type { Linearised } from './linear/largest-step';
import { modesOf } from './linear/modes';
import { stabilityPicture, type StabilityPicture } from './linear/picture';
import { type Grid, type Region, regionOf } from './linear/region';
import { Tested } from './linear/tested';
import { findMethod } from './named-method';

/** A method that needs many stages gets this part of the grid's columns and rows. */
const COARSER = { fromOrder: 16, by: 2 / 3 };

/** A region is the method's alone, so the last one serves for every edit that keeps the method and the window. */
let last: { name: string; tested: Tested; regions: Map<string, Region> } | undefined;

/** The file's method, or the one of the catalogue that `auto` chose. */
function methodOf({ method }: Plan, run: Run): Method {
  if (method) return method;
  if (run.method === exactSolution().name) return exactSolution();
  const { record, given } = findMethod(run.method);
  return buildMethod(record, given);
}

/** A method as a file sets it up: with its phi functions, and in its first step. */
export function testedIn({ system, functionsOf }: Plan, method: Method, step = 1): Tested {
  const { start, end } = system.settings.time.value;
  return new Tested(method, {
    time: start,
    length: Math.sign(end - start) * step,
    functionsOf,
    isExponent: fitsExponent(system),
  });
}

export function linearised({ system }: Plan, frequency = 0, step?: number): Linearised {
  const { start, end } = system.settings.time.value;
  return { modes: modesOf(system), step, frequency, duration: Math.abs(end - start) };
}

/** The stability region of the method that ran, from its own tableau, with the problem's modes. */
export function stabilityRegion(plan: Plan, run: Run, { columns, rows }: Grid, fitsModes = false): StabilityPicture {
  const method = methodOf(plan, run);
  const { name, procedure, order, form } = method;
  const isOwn = plan.system.settings.ownMethods.some((own) => own.name === name);
  const isReusable = !isOwn && !plan.functionsOf && !fitsExponent(plan.system) && procedure?.kind !== 'taylor';
  const key = isReusable ? `${name} ${form}` : '';
  if (!isReusable || last?.name !== key)
    last = { name: key, tested: testedIn(plan, method, run.step), regions: new Map() };
  const { tested, regions } = last;
  const share = order >= COARSER.fromOrder ? COARSER.by : 1;
  return stabilityPicture([tested], {
    grid: { columns: Math.round(share * columns), rows: Math.round(share * rows) },
    fitsModes,
    problems: [{ ...linearised(plan, run.frequency ?? run.exponent, run.step), varies: run.stepRange !== undefined }],
    draw(_, ...frame) {
      const framed = JSON.stringify(frame);
      if (!regions.has(framed) && regions.size >= 2) regions.delete([...regions.keys()][0]);
      return remember(regions, framed, () => regionOf(tested, ...frame));
    },
  });
}
