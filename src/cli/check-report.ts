import type { System } from '../compile/system';
import { entryAt } from '../numerics/sparse';
import { structureOf } from '../solve/linear/structure';

const LARGEST_MATRIX_SHOWN = 16;

export interface SystemJson {
  readonly title?: string;
  readonly unknowns: readonly { name: string; order: number; shape: readonly number[]; complex?: true }[];
  readonly size: number;
  readonly M?: { structure: string; description: string; nonzeros: number; entries?: readonly (readonly number[])[] };
  readonly f?: { usesTime: boolean; usesVelocity: boolean; isGradient: boolean };
  readonly energy: boolean;
  readonly whyNoEnergy?: string;
  readonly invariants: readonly string[];
}

function describeSplit({ secondOrder, size }: System): Pick<SystemJson, 'M' | 'f'> {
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
export function describeSystem(system: System): SystemJson {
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
