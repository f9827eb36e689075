import type { System } from '../compile/system';
import { entryAt } from '../numerics/sparse';
import { structureOf } from '../solve/linear/structure';

const LARGEST_MATRIX_SHOWN = 16;

function describeSplit({ secondOrder, size }: System): object {
  if (!secondOrder) return {};
  const { matrix, perturbation, potential } = secondOrder;
  const { kind, description } = structureOf(matrix);
  const indices = size <= LARGEST_MATRIX_SHOWN ? [...Array(size).keys()] : undefined;
  const entries = indices?.map((row) => indices.map((column) => entryAt(matrix, row, column)));
  const { usesTime, usesVelocity } = perturbation;
  return {
    M: { structure: kind, description, nonzeros: matrix.values.length, entries },
    f: { usesTime, usesVelocity, isGradient: potential !== undefined },
  };
}

/** The object of `check --json`, without the file's name and diagnostics. */
export function describeSystem(system: System): object {
  const { settings, unknowns, size, watched, whyNoEnergy } = system;
  return {
    title: settings.title,
    unknowns: unknowns
      .filter(({ complex }) => complex?.part !== 'im')
      .map(({ name, order, shape, complex }) => ({
        name: complex?.name ?? name,
        order,
        shape,
        complex: complex && true,
      })),
    size,
    ...describeSplit(system),
    energy: watched.invariants.includes('energy'),
    whyNoEnergy,
    invariants: watched.invariants,
  };
}
