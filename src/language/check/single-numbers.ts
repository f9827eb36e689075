import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import type { Node, Setting } from '../syntax/tree';
import { walk } from '../syntax/walk';
import type { Context } from './context';
import { elementsToDraw } from './drawn';
import type { Quantity } from './observed';
import { newReductions, type ReadingsSetting } from './sweep';

const OVER_RUN = ['max', 'min', 'last', 'mean', 'rms'];

function mayReduce(item: Node): boolean {
  return [...walk([item])].some((node) => node.kind === 'name' && !node.symbol && OVER_RUN.includes(node.name));
}

/** Takes what is one number for the whole run, such as mean(x), out of the plots of a file without a sweep. */
export function lowerSingleNumbers(
  context: Context,
  resolved: Resolved,
): { numbers?: ReadingsSetting; curves: Resolved } {
  const { scheduler, top } = context;
  const { reductions, overRun } = newReductions(context);
  const items: Quantity[] = [];
  const isCurve = (item: Node): boolean => {
    const before = reductions.length;
    const quantities = elementsToDraw(context, item, { ...top, overRun, isOneRun: true });
    if (reductions.length === before) return true;
    if (quantities.every(({ value }) => !value.depends)) return (items.push(...quantities), false);
    if (reductions.splice(before).every(({ kind }) => kind === 'max' || kind === 'min')) return true;
    refuse('not-constant', item, 'A number of the whole run, such as a mean, cannot be part of a curve.');
  };
  const settings = resolved.settings.flatMap((setting): Setting[] => {
    const { name, value } = setting;
    if (name !== 'plot' || value.form !== 'expressions' || value.against) return [setting];
    const curves = value.items.filter((item) => !mayReduce(item) || scheduler.attempt(item, () => isCurve(item)));
    return curves.length > 0 ? [{ ...setting, value: { ...value, items: curves } }] : [];
  });
  return {
    numbers: items.length > 0 ? { reductions, drawings: [{ items }] } : undefined,
    curves: { ...resolved, settings },
  };
}
