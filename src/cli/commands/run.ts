import type { Solution } from '../../analysis/findings';
import { solveProblem } from '../../analysis/solve-problem';
import { hasErrors } from '../../language/diagnostic';
import type { SolveOptions } from '../../solve/solve';
import { diagramCsv } from '../../views/diagram-table';
import { samplesAt } from '../../views/samples';
import { singleNumbers } from '../../views/single-numbers';
import { checkingBeside } from '../../worker/check-job';
import { locate } from '../../worker/locate';
import { reportingProgress } from '../../worker/progress';
import { sweepTaskOf } from '../../worker/sweep-job';
import { type Command, UsageError } from '../arguments';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, print, printError, printJson, showProgress } from '../output';
import { OVERRIDE_FLAGS, overridesOf } from '../overrides';
import { numbersAsJson, runAsJson, runAsSummary } from '../run-report';
import { columnsOf, printSamples, sampleAsJson, samplesAsTable, timesIn } from '../samples';
import { runSweep } from '../sweep';

const DEFAULT_SAMPLES = 1001;

const flags = {
  json: { help: 'Print the result as a JSON object' },
  csv: { help: 'Print the solution at equally spaced times' },
  samples: { value: 'N', help: `The number of rows of --csv, both ends included (default ${DEFAULT_SAMPLES})` },
  at: { value: 'T1,T2', help: 'Give the solution at these times, in the summary, --csv or --json' },
  quantities: { help: 'Add what plot: draws to --csv and --at' },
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
    given.allowOnlyOneOf('at', 'samples');
    given.allowOnlyOneOf('at', 'end-only');
    if (given.has('quantities') && !given.has('csv') && !given.has('at'))
      throw new UsageError('--quantities goes with --csv or --at.');
    const repeat = given.count('repeat', 1) ?? 1;

    const [file] = given.files;
    const loaded = load(file, given, overridesOf(given));
    const { text, overrides, plan, seconds } = loaded;

    const sweep = plan && sweepTaskOf(plan.system, text, overrides);
    if (sweep && !overrides.set?.has(sweep.name)) {
      const misfit = (['samples', 'repeat', 'at', 'quantities'] as const).find((name) => given.has(name));
      if (misfit)
        throw new UsageError(`--${misfit} does not go with a sweep. For one run, add --set ${sweep.name}=VALUE.`);
      const format = given.has('json') ? 'json' : given.has('csv') ? 'csv' : 'table';
      return runSweep(file, loaded, sweep, { format, endOnly: given.has('end-only') });
    }

    if (plan?.system.follow && given.has('at')) throw new UsageError('--at does not go with follow:.');
    const times = plan && timesIn(given.text('at'), plan.system);

    const options: SolveOptions = {
      startCheck: checkingBeside(__filename, { text, overrides }),
      endOnly: given.has('end-only'),
      onProgress: process.stderr.isTTY ? reportingProgress(showProgress) : undefined,
    };
    const result = plan && fastestOf(repeat, () => solveProblem(plan, options));
    const found = [...loaded.diagnostics, ...(result?.run.diagnostics ?? [])];
    const diagnostics = locate(found, text);

    const columns = result ? columnsOf(result, given.has('quantities')) : 0;
    const chosen = result && times && samplesAt(result.plan, result.run, times);
    const numbers = result && !given.has('csv') && !given.has('end-only') ? singleNumbers(result.plan, result.run) : [];

    if (given.has('json')) {
      printJson({
        ...(result ? runAsJson(result, seconds, text, given.has('orbits')) : { finished: false }),
        ...numbersAsJson(numbers),
        at: chosen?.map((sample) => sampleAsJson(result!.plan.system, sample, columns)),
        diagnostics,
      });
    } else {
      const diagram = result?.findings.diagram;
      if (diagram && given.has('csv'))
        print(diagramCsv(diagram, result.plan.system.settings.variable, given.has('orbits')));
      else if (result && given.has('csv')) printSamples(result, columns, chosen ?? count);
      else if (result) print(runAsSummary(result, seconds, numbers));
      if (chosen && !given.has('csv')) print(`\n${samplesAsTable(result!.plan.system, chosen, columns)}`);
      for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    }
    return result?.run.finished && !hasErrors(found) ? 0 : 1;
  },
};
