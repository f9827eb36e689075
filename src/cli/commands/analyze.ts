import { type Analysis, type AnalysisOptions, analyzeMethod } from '../../analysis/analyze';
import { UNIT_STEP } from '../../analysis/linear/amplification';
import { classify, spectralRadius, Stability, Tested } from '../../analysis/linear/tested';
import { findMethod, findPhiFunctions, type Named, NoSuchMethod, ownMethodsIn } from '../../analysis/named-method';
import { buildMethod } from '../../methods/catalogue';
import { inLines } from '../../methods/order/tree';
import { brief } from '../../text/numbers';
import { locate } from '../../worker/locate';
import { type Command, UsageError } from '../arguments';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, formatTable, print, printable, printError, printJson } from '../output';

const flags = {
  json: { help: 'Print the result as a JSON object' },
  file: { value: 'FILE', help: 'The file that defines the method, if it is your own' },
  at: { value: 'V,z', help: "Add the step's matrix on q'' + omega^2 q = -eps q, with V = (h omega)^2 and z = h^2 eps" },
  conditions: { help: 'List every order condition up to the order, with its tree' },
  phi: { value: 'KIND', help: 'Take the phi functions as this computes them, such as "taylor(degree=4)"' },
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

function atPoint({ record, given }: Named, [V, z]: [number, number], { functionsOf }: AnalysisOptions): AtPoint {
  const tested = new Tested(buildMethod(record, given), { ...UNIT_STEP, functionsOf });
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

function conditionsAsText({ conditions, stiffConditions, order, remark, glyphs }: Analysis): string[] {
  if (!conditions) return [];
  const rows = conditions.flatMap(({ order: own, root, equations }) => {
    const lines = inLines(root, glyphs);
    return Array.from({ length: Math.max(lines.length, equations.length) }, (_, at) => {
      const { condition = '', residual } = equations[at] ?? {};
      return [
        at === 0 ? String(own) : '',
        lines[at] ?? '',
        condition,
        residual === undefined ? '' : brief(residual, 3),
      ];
    });
  });
  const stiff = stiffConditions?.map((one) => [String(one.order), one.condition, brief(one.residual, 3)]);
  const section = (heading: string, head: string[], body: string[][] = []): string[] =>
    body.length > 0 ? [`${heading}\n${formatTable([head, ...body], '  ')}`] : [];
  return [
    ...section(
      `Conditions up to order ${conditions.at(-1)?.order ?? order}`,
      ['order', 'tree', 'condition', 'residual'],
      rows,
    ),
    ...(remark ? [remark] : []),
    ...section('Stiff order conditions, for every V', ['order', 'condition', 'residual'], stiff),
  ];
}

function asJson({
  facts: _facts,
  legend: _legend,
  glyphs: _glyphs,
  remark: _remark,
  conditionCount: _count,
  ...analysis
}: Analysis): object {
  return { ...analysis, conditions: analysis.conditions?.map(({ root: _root, ...condition }) => condition) };
}

function asText(analysis: Analysis, at?: AtPoint): string {
  const { method, family, facts, order, failures, failureCount, legend } = analysis;
  const rows = facts.map(({ label, text }) => [label, text]);
  if (at) {
    const numbers = `trace ${brief(at.trace, 12)}, determinant ${brief(at.determinant, 12)}`;
    rows.push([`At V = ${at.V}, z = ${at.z}`, `${numbers}: ${at.stability}`]);
  }
  const parts = [`${printable(method)}: ${family}\n${formatTable(rows, '  ')}`, legend, ...conditionsAsText(analysis)];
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
    let options: AnalysisOptions;
    try {
      named = findMethod(name, ownMethods);
      const functionsOf = given.has('phi') ? findPhiFunctions(given.text('phi')!) : undefined;
      options = { functionsOf, conditions: given.has('conditions') ? Infinity : undefined };
    } catch (error) {
      throw error instanceof NoSuchMethod ? new UsageError(error.message) : error;
    }
    if (options.functionsOf && buildMethod(named.record, named.given).form !== 'adapted')
      throw new UsageError(`--phi has no effect: ${named.record.id} has no phi functions of M.`);
    const analysis = analyzeMethod(named, options);
    const at = point && atPoint(named, point, options);
    if (given.has('json')) printJson({ ...asJson(analysis), at, diagnostics });
    else print(asText(analysis, at));
    return 0;
  },
};
