import type { System } from '../../compile/system';
import { hasErrors } from '../../language/diagnostic';
import { entryAt } from '../../numerics/sparse';
import { structureOf } from '../../solve/structure';
import { locate } from '../../worker/locate';
import type { Command } from '../arguments';
import { ENCODING_FLAG, load } from '../load';
import { formatDiagnostic, print, printJson } from '../output';

const LARGEST_MATRIX_SHOWN = 16;

const flags = {
  json: { help: 'Print JSON, with the unknowns, the split into M and f, and whether there is an energy' },
  encoding: ENCODING_FLAG,
};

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

function describeSystem(system: System): object {
  const { settings, unknowns, size, watched, whyNoEnergy } = system;
  return {
    title: settings.title,
    unknowns: unknowns.map(({ name, order, shape }) => ({ name, order, shape })),
    size,
    ...describeSplit(system),
    energy: watched.invariants.includes('energy'),
    whyNoEnergy,
    invariants: watched.invariants,
  };
}

export const check: Command<keyof typeof flags> = {
  operands: 'FILE...',
  help: 'Report what is wrong with files, without solving them',
  flags,
  execute(given) {
    const reports: object[] = [];
    let status = 0;
    for (const file of given.files) {
      const { text, system, diagnostics: found } = load(file, given.text('encoding'));
      if (hasErrors(found)) status = 1;
      const diagnostics = locate(found, text);
      if (given.has('json')) reports.push({ file, ...(system && describeSystem(system)), diagnostics });
      else for (const diagnostic of diagnostics) print(formatDiagnostic(file, diagnostic));
    }
    if (given.has('json')) printJson(reports.length === 1 ? reports[0] : reports);
    return status;
  },
};
