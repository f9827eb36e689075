import { hasErrors } from '../../language/diagnostic';
import type { Run, RunOptions } from '../../solve/run';
import { solve } from '../../solve/solve';
import { CsvWriter } from '../../views/csv';
import { locate } from '../../worker/locate';
import { reportingProgress } from '../../worker/progress';
import { sweepTaskOf } from '../../worker/sweep-job';
import { UsageError, type Command } from '../arguments';
import { ENCODING_FLAG, load } from '../load';
import { formatDiagnostic, print, printError, printJson, showProgress } from '../output';
import { OVERRIDE_FLAGS, overridesOf } from '../overrides';
import { runAsJson, runAsSummary } from '../run-report';
import { runSweep } from '../sweep';

const DEFAULT_SAMPLES = 1001;

const flags = {
  json: { help: 'Print the result as a JSON object' },
  csv: { help: 'Print the solution at equally spaced times' },
  samples: { value: 'N', help: `The number of rows of --csv, both ends included (default ${DEFAULT_SAMPLES})` },
  ...OVERRIDE_FLAGS,
  'end-only': { help: 'Compute just the end state: no samples, invariants or error' },
  repeat: { value: 'N', help: 'Solve N times and report the seconds of the fastest' },
  encoding: ENCODING_FLAG,
};

function fastestOf(count: number, solveOnce: () => Run): Run {
  const total = ({ seconds }: Run): number => seconds.setup + seconds.integrate;
  let fastest = solveOnce();
  for (let done = 1; done < count && fastest.finished; done++) {
    const run = solveOnce();
    if (total(run) < total(fastest)) fastest = run;
  }
  return fastest;
}

export const run: Command<keyof typeof flags> = {
  operands: 'FILE',
  help: 'Solve a problem',
  flags,
  execute(given) {
    given.allowOnlyOneOf('json', 'csv');
    given.allowOnlyOneOf('csv', 'end-only');
    given.allowOnlyOneOf('csv', 'repeat');
    const count = given.count('samples', 2) ?? DEFAULT_SAMPLES;
    if (given.has('samples') && !given.has('csv')) throw new UsageError('--samples goes with --csv.');
    const repeat = given.count('repeat', 1) ?? 1;
    const overrides = overridesOf(given);

    const [file] = given.files;
    const loaded = load(file, given.text('encoding'), overrides);
    const { text, plan, seconds } = loaded;

    const sweep = plan && sweepTaskOf(plan.system, text, overrides);
    if (sweep && !overrides.set?.has(sweep.name)) {
      const misfit = (['samples', 'repeat'] as const).find((name) => given.has(name));
      if (misfit)
        throw new UsageError(`--${misfit} does not go with a sweep. For one run, add --set ${sweep.name}=VALUE.`);
      const format = given.has('json') ? 'json' : given.has('csv') ? 'csv' : 'table';
      return runSweep(file, loaded, sweep, { format, endOnly: given.has('end-only') });
    }

    const csv = plan && given.has('csv') ? new CsvWriter(plan.system, plan.system.initial.length, print) : undefined;
    const options: RunOptions = {
      endOnly: given.has('end-only'),
      samples: csv && { count, receive: (sample) => csv.add(sample) },
      onProgress: process.stderr.isTTY ? reportingProgress(showProgress) : undefined,
    };
    const result = plan && fastestOf(repeat, () => solve(plan, options));
    const found = [...loaded.diagnostics, ...(result?.diagnostics ?? [])];
    const diagnostics = locate(found, text);

    if (given.has('json')) {
      printJson({ ...(plan && result ? runAsJson(plan.system, result, seconds) : { finished: false }), diagnostics });
    } else {
      if (csv) csv.flush();
      else if (plan && result) print(runAsSummary(plan.system, result, seconds));
      for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    }
    return result?.finished && !hasErrors(found) ? 0 : 1;
  },
};
