import type { System } from '../../compile/system';
import { buildMethod, catalogue } from '../../methods/catalogue';
import { traitsOf } from '../../methods/fit';
import { ownRecord } from '../../methods/own';
import { fits, resolveMethod } from '../../solve/resolve-method';

/** A method that can be compared on a problem. */
export interface Candidate {
  readonly name: string;
  readonly order?: number;
  readonly family: string;
  readonly use: string;
  readonly isChosen: boolean;
}

/** Of each kind of problem, a spread of families and orders; those that fit are taken. */
const SENSIBLE = {
  withM: ['tfc', 'tfcv', 'isv2', '1smmerkn5s5', 'arkn4s4', 'verlet', 'gauss', 'rk4'],
  withoutM: ['rkn-fc', 'tfcv', 'verlet', 'm4srkn5s5', 'rkn4s4', 'gauss', 'radau', 'rk4'],
};
const MOST_SENSIBLE = 5;

/** The methods of `compare:` with the file's own `method:`, or else a sensible set with the file's own methods. */
export function chosenMethods(system: System): string[] {
  const { method, compare, ownMethods } = system.settings;
  const calls = [...(method && method.id !== 'auto' ? [method] : []), ...compare];
  const named = calls.flatMap((call) =>
    call.id === 'auto' ? 'auto' : (resolveMethod(call, system, () => {})?.name ?? []),
  );
  if (compare.length > 0) return [...new Set(named)];
  const { usesVelocity } = traitsOf(system);
  const ids = SENSIBLE[system.secondOrder?.matrix.values.length ? 'withM' : 'withoutM'].filter(
    (id) => usesVelocity || !system.secondOrder || !['tfcv', 'arkn4s4', 'rkn4s4', 'radau'].includes(id),
  );
  const fitting = (records: typeof catalogue): string[] =>
    records.filter((record) => fits(record, system)).map((record) => buildMethod(record).name);
  const sensible = fitting(ids.map((id) => catalogue.find((record) => record.id === id)!)).slice(0, MOST_SENSIBLE);
  return [...new Set([...named, ...fitting(ownMethods.map(ownRecord)), ...sensible])];
}

/** The chosen methods, then all others that fit the problem. */
export function candidatesFor(system: System, chosen: readonly string[] = chosenMethods(system)): Candidate[] {
  const own = system.settings.ownMethods.map(ownRecord);
  const visible = catalogue.filter(({ id }) => own.every((record) => record.id.toLowerCase() !== id));
  const fitting = [...own, ...visible].filter((record) => fits(record, system));
  const all = [
    {
      id: 'auto',
      name: 'auto',
      family: 'Automatic',
      use: 'Collocation of high order, with steps that vary to meet a tolerance.',
    },
    ...fitting.map((record) => {
      const { name, order } = buildMethod(record, {}, traitsOf(system));
      return { id: record.id, name, order, family: record.family, use: record.use };
    }),
  ];
  const first = chosen.flatMap((name) => {
    const relative = all.find(({ id }) => id === name.split('(')[0]);
    if (!relative) return [];
    return { ...(relative.name === name ? relative : { ...relative, name, order: undefined }), isChosen: true };
  });
  return [
    ...first,
    ...all.filter(({ name }) => !chosen.includes(name)).map((other) => ({ ...other, isChosen: false })),
  ];
}
