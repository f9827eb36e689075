import { type Analysis, analyzeMethod } from '../../analysis/analyze';
import { classify, spectralRadius, Stability, Tested } from '../../analysis/linear/tested';
import { findMethod, type Named, NoSuchMethod, ownMethodsIn } from '../../analysis/named-method';
import { buildMethod } from '../../methods/catalogue';
import { brief } from '../../text/numbers';
import { locate } from '../../worker/locate';
import { type Command, UsageError } from '../arguments';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, formatTable, print, printable, printError, printJson } from '../output';

const flags = {
  json: { help: 'Print the result as a JSON object' },
  file: { value: 'FILE', help: 'The file that defines the method, if it is your own' },
  at: { value: 'V,z', help: "Add the step's matrix on q'' + omega^2 q = -eps q, with V = (h omega)^2 and z = h^2 eps" },
  ...READING_FLAGS,
};

interface AtPoint {
  readonly V: number;
  readonly z: number;
  readonly trace: number;
  readonly determinant: number;
  readonly spectralRadius: number;
  readonly stability?: string;
}

function readPoint(text: string): [number, number] {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (numbers.length === 2 && numbers.every(Number.isFinite) && numbers[0] >= 0) return [numbers[0], numbers[1]];
  throw new UsageError(`--at needs two numbers V,z with V at least 0, such as 4,1; not "${text}".`);
}

function atPoint({ record, given }: Named, [V, z]: [number, number]): AtPoint {
  const tested = new Tested(buildMethod(record, given));
  const matrix = tested.at(V)(z);
  const kind = V + z > 0 ? tested.kindOf(matrix, V, z) : classify(matrix);
  const stability = Object.entries(Stability).find(([, value]) => value === kind)?.[0];
  return {
    V,
    z,
    trace: matrix.trace,
    determinant: matrix.determinant,
    spectralRadius: spectralRadius(matrix),
    stability,
  };
}

function asText(analysis: Analysis, at?: AtPoint): string {
  const { method, family, facts, order, failures, failureCount, legend } = analysis;
  const rows = facts.map(({ label, text }) => [label, text]);
  if (at) {
    const numbers = `trace ${brief(at.trace, 12)}, determinant ${brief(at.determinant, 12)}`;
    rows.push([`At V = ${at.V}, z = ${at.z}`, `${numbers}: ${at.stability}`]);
  }
  const parts = [`${printable(method)}: ${family}\n${formatTable(rows, '  ')}`, legend];
  if (failures.length > 0) {
    const table = failures.map(({ condition, actual, residual }) => [condition, brief(actual, 10), brief(residual, 3)]);
    const shown = failureCount > failures.length ? `, the first ${failures.length} of ${failureCount}` : '';
    parts.push(
      `Conditions for order ${order + 1} that fail${shown}\n${formatTable([['condition', 'left side', 'residual'], ...table], '  ')}`,
    );
  }
  return parts.join('\n\n');
}

export const analyze: Command<keyof typeof flags> = {
  operands: 'METHOD',
  help: "Compute a method's order, symmetry, symplecticity, phase and stability",
  flags,
  execute(given) {
    const [name] = given.files;
    const file = given.text('file');
    const point = given.has('at') ? readPoint(given.text('at')!) : undefined;
    const { text, diagnostics: found } = file === undefined ? { text: '', diagnostics: [] } : load(file, given);
    const { ownMethods, errors } =
      text === ''
        ? { ownMethods: [], errors: found.filter(({ code }) => code !== 'missing-equation') }
        : ownMethodsIn(text);
    const diagnostics = locate(errors, text);
    if (!given.has('json')) for (const diagnostic of diagnostics) printError(formatDiagnostic(file!, diagnostic));
    // An error may have cost the file the very method, and a built-in one of that name must not stand in for it.
    if (errors.length > 0) {
      if (given.has('json')) printJson({ diagnostics });
      return 1;
    }
    let named: Named;
    try {
      named = findMethod(name, ownMethods);
    } catch (error) {
      throw error instanceof NoSuchMethod ? new UsageError(error.message) : error;
    }
    const analysis = analyzeMethod(named);
    const at = point && atPoint(named, point);
    if (given.has('json')) printJson({ ...analysis, facts: undefined, legend: undefined, at, diagnostics });
    else print(asText(analysis, at));
    return 0;
  },
};
