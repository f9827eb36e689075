import type { Solution } from '../../analysis/findings';
import { solveProblem } from '../../analysis/solve-problem';
import { hasErrors } from '../../language/diagnostic';
import type { SolveOptions } from '../../solve/solve';
import { CsvWriter } from '../../views/csv';
import { diagramCsv } from '../../views/diagram-table';
import { samples } from '../../views/samples';
import { checkingBeside } from '../../worker/check-job';
import { locate } from '../../worker/locate';
import { reportingProgress } from '../../worker/progress';
import { sweepTaskOf } from '../../worker/sweep-job';
import { type Command, UsageError } from '../arguments';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, print, printError, printJson, showProgress, whileRead } from '../output';
import { OVERRIDE_FLAGS, overridesOf } from '../overrides';
import { runAsJson, runAsSummary } from '../run-report';
import { runSweep } from '../sweep';

const DEFAULT_SAMPLES = 1001;

const flags = {
  json: { help: 'Print the result as a JSON object' },
  csv: { help: 'Print the solution at equally spaced times' },
  samples: { value: 'N', help: `The number of rows of --csv, both ends included (default ${DEFAULT_SAMPLES})` },
  orbits: { help: 'With follow:, add the states round each orbit to --json or --csv' },
  ...OVERRIDE_FLAGS,
  'end-only': { help: 'Compute just the end state: no samples, invariants or error' },
  repeat: { value: 'N', help: 'Solve N times and report the seconds of the fastest' },
  ...READING_FLAGS,
};

function fastestOf(count: number, solveOnce: () => Solution): Solution {
  const total = ({ run: { seconds } }: Solution): number => seconds.setup + seconds.integrate;
  let fastest = solveOnce();
  for (let done = 1; done < count && fastest.run.finished; done++) {
    const next = solveOnce();
    if (total(next) < total(fastest)) fastest = next;
  }
  return fastest;
}

function printSamples({ plan, run, findings }: Solution, count: number): void {
  const columns = plan.system.initial.length + (findings.policy?.controls.length ?? 0);
  whileRead((printLine) => {
    const csv = new CsvWriter(plan.system, columns, printLine);
    samples(plan, run, count, (sample) => csv.add(sample));
    csv.flush();
  });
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

    const [file] = given.files;
    const loaded = load(file, given, overridesOf(given));
    const { text, overrides, plan, seconds } = loaded;

    const sweep = plan && sweepTaskOf(plan.system, text, overrides);
    if (sweep && !overrides.set?.has(sweep.name)) {
      const misfit = (['samples', 'repeat'] as const).find((name) => given.has(name));
      if (misfit)
        throw new UsageError(`--${misfit} does not go with a sweep. For one run, add --set ${sweep.name}=VALUE.`);
      const format = given.has('json') ? 'json' : given.has('csv') ? 'csv' : 'table';
      return runSweep(file, loaded, sweep, { format, endOnly: given.has('end-only') });
    }

    const options: SolveOptions = {
      startCheck: checkingBeside(__filename, { text, overrides }),
      endOnly: given.has('end-only'),
      onProgress: process.stderr.isTTY ? reportingProgress(showProgress) : undefined,
    };
    const result = plan && fastestOf(repeat, () => solveProblem(plan, options));
    const found = [...loaded.diagnostics, ...(result?.run.diagnostics ?? [])];
    const diagnostics = locate(found, text);

    if (given.has('json')) {
      printJson({
        ...(result ? runAsJson(result, seconds, text, given.has('orbits')) : { finished: false }),
        diagnostics,
      });
    } else {
      const diagram = result?.findings.diagram;
      if (diagram && given.has('csv'))
        print(diagramCsv(diagram, result.plan.system.settings.variable, given.has('orbits')));
      else if (result && given.has('csv')) printSamples(result, count);
      else if (result) print(runAsSummary(result, seconds));
      for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    }
    return result?.run.finished && !hasErrors(found) ? 0 : 1;
  },
};
