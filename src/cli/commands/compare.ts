import { exportTable, plainRows, type TableKind, tableOf } from '../../analysis/compare/table';
import type { Comparison } from '../../analysis/compare/types';
import { hasErrors } from '../../language/diagnostic';
import type { Overrides } from '../../language/settings';
import { prepare } from '../../solve/prepare';
import { resolveMethod } from '../../solve/resolve-method';
import { compareJobs } from '../../worker/compare-jobs';
import { compareMethods } from '../../worker/comparing';
import { locate, type LocatedDiagnostic } from '../../worker/locate';
import type { JobTable } from '../../worker/messages';
import type { WorkerPool } from '../../worker/pool';
import { type Command, UsageError } from '../arguments';
import { ENCODING_FLAG, load } from '../load';
import { formatDiagnostic, formatTable, print, printable, printError, printJson, showProgress } from '../output';
import { OVERRIDE_FLAGS, overridesOf } from '../overrides';

const FORMATS = ['csv', 'markdown', 'latex'] as const;
const TABLES: Record<TableKind, string> = {
  runs: 'Work and precision',
  step: 'At an equal step',
  cost: 'At an equal cost',
};

const flags = {
  json: { help: 'Print everything as a JSON object' },
  csv: { help: 'Print one table as CSV' },
  markdown: { help: 'Print one table as Markdown' },
  latex: { help: 'Print one table as LaTeX' },
  table: { value: 'KIND', help: 'That table: step (the default), cost or runs' },
  ...OVERRIDE_FLAGS,
  method: { value: 'ID', repeats: true, help: "A method to compare, in place of the file's; may be repeated" },
  step: { value: 'H', help: 'The step of the table at an equal step' },
  steps: { value: 'N', help: 'The same as a number of steps' },
  tolerance: { value: 'TOL', help: 'The error at which the runs of a method end' },
  'end-only': { help: 'Take errors only at the end, and leave out the energy' },
  repeat: { value: 'N', help: 'Time each run N times, and report the fastest' },
  encoding: ENCODING_FLAG,
};

/** One run at a time in this thread, so that none disturbs the timing of another. */
const IN_THIS_THREAD: Pick<WorkerPool<typeof compareJobs>, 'submit'> = {
  submit: async (job, input, { onUpdate = () => {} } = {}) =>
    (compareJobs as JobTable)[job](input as never, {
      report: onUpdate as (update: unknown) => void,
      throwIfCancelled() {},
    }) as never,
};

/** The name of a method with its parameters filled in, which may use the file's constants. */
function fullName(method: string, text: string, overrides: Overrides): string {
  const { system, diagnostics } = prepare(text, {
    ...overrides,
    method,
    step: undefined,
    tolerance: undefined,
    steps: '1',
  });
  const found = system ? [] : [...diagnostics];
  const call = system?.settings.method;
  if (call?.id === 'auto' && call.arguments.length === 0) return 'auto';
  const resolved = call && resolveMethod(call, system, (diagnostic) => found.push(diagnostic));
  if (resolved) return resolved.name;
  const { message } = found.find(({ severity }) => severity === 'error')!;
  throw new UsageError(`--method ${method}: ${message.replace(/^In ".*?": /, '')}`);
}

function asJson({ title, reference, contestants, verdict }: Comparison): object {
  const methods = contestants.map(({ method, order, measuredOrder, trials, equal: { step, cost } }) => {
    const [equalStep, equalCost] = [step, cost].map((trial) => trial && { ...trial, energy: undefined });
    return { method, order, measuredOrder, runs: trials, equalStep, equalCost };
  });
  return {
    title,
    reference: { kind: reference.kind, floor: reference.floor, until: reference.times.at(-1) },
    methods,
    verdict,
  };
}

function asText(comparison: Comparison): string {
  const { title, basis, verdict = '' } = comparison;
  const tables = Object.entries(TABLES).map(
    ([kind, heading]) => `${heading}\n${formatTable(plainRows(tableOf(comparison, kind as TableKind)), '  ')}`,
  );
  return [...(title ? [printable(title)] : []), ...tables, basis, verdict].join('\n\n');
}

export const compare: Command<keyof typeof flags> = {
  operands: 'FILE',
  help: 'Compare methods by their work and precision',
  flags,
  async execute(given) {
    given.allowOnlyOneOf('json', ...FORMATS);
    const format = FORMATS.find((name) => given.has(name));
    const kind = given.text('table') ?? 'step';
    if (!Object.hasOwn(TABLES, kind)) throw new UsageError(`--table needs step, cost or runs, not "${kind}".`);
    if (given.has('table') && !format) throw new UsageError('--table goes with --csv, --markdown or --latex.');
    const repeat = given.count('repeat', 1);
    const [file] = given.files;
    // The file's own method must not refuse a step or a problem that is meant for others.
    const overrides = { ...overridesOf(given), method: given.has('method') ? 'auto' : undefined };
    const { text, diagnostics: found } = load(file, given.text('encoding'), overrides);

    const finish = (diagnostics: readonly LocatedDiagnostic[], comparison?: Comparison): number => {
      if (given.has('json'))
        printJson({ ...(comparison && asJson(comparison)), finished: Boolean(comparison), diagnostics });
      else {
        if (comparison)
          print(format ? exportTable(tableOf(comparison, kind as TableKind), format) : asText(comparison));
        for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
      }
      return comparison ? 0 : 1;
    };
    const remarks = locate(
      found.filter(({ code }) => code !== 'unused-setting'),
      text,
    );
    if (hasErrors(found)) return finish(remarks);

    const names = given.all('method').map((method) => fullName(method, text, overrides));
    const outcome = await compareMethods(
      IN_THIS_THREAD,
      { text, overrides, repeat, endOnly: given.has('end-only') },
      {
        methods: names.length > 0 ? [...new Set(names)] : undefined,
        lanes: 1,
        onChange({ progress: fraction }) {
          if (process.stderr.isTTY) showProgress({ fraction, text: `Comparing: ${Math.floor(100 * fraction)}%` });
        },
      },
    );
    return 'errors' in outcome ? finish([...remarks, ...outcome.errors]) : finish(remarks, outcome);
  },
};
