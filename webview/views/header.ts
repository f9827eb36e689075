import type { Summary } from '../../src/worker/page-messages';
import { element, rebuild, setText } from '../dom';
import { formatCount, formatEstimate, formatNumber, formatSeconds, trustedDigits, typesetNames } from '../format';
import { type PageState, summaryOf, type View } from '../state';
import { diagramHeadline, headlineOf } from './found';
import { relativeError } from './trust';
import { isBehind } from './view';

/** A statement, and in smaller letters how well it is known. */
type Line = readonly [string, string];

function factsOf({ run, eventTimes, endTime, compileSeconds }: Summary, variable: string): HTMLElement[] {
  const { method, step, stepRange, steps, evaluations, seconds } = run;
  const stepText = stepRange
    ? `${formatNumber(stepRange.min, 2)} to ${formatNumber(stepRange.max, 2)}`
    : formatNumber(step, 4);
  const facts = [
    element('li', 'method', method),
    element('li', '', `step ${stepText}`),
    element('li', '', formatCount(steps, 'step')),
    element('li', '', formatCount(evaluations, 'evaluation')),
    element('li', '', formatSeconds(compileSeconds + seconds.setup + seconds.integrate)),
  ];
  for (const name of ['frequency', 'exponent'] as const) {
    const when = run.refitted ? ' at the start' : '';
    if (run[name] !== undefined) facts.splice(1, 0, element('li', '', `${name} ${formatNumber(run[name], 6)}${when}`));
  }
  if (eventTimes) facts.push(element('li', '', formatCount(eventTimes.length, 'event')));
  if (run.stopped) facts.push(element('li', '', `stopped at ${variable} = ${formatNumber(endTime, 10)}`));
  return facts;
}

/** How far the run can be trusted. */
function accuracyOf(state: PageState, { run, endTime }: Summary, variable: string): Line {
  const { error } = run;
  if (!run.finished) return [`Solved up to ${variable} = ${formatNumber(endTime, 6)}`, ''];
  if (!error)
    return ['', ['running', 'draft'].includes(state.status?.status.kind ?? '') ? 'Estimating the error…' : ''];
  const size = `error ${error.kind === 'exact' ? '' : '≈ '}${formatNumber(error.end, 2)} at the end`;
  if (typeof error.trustedUntil === 'number')
    return [`Trusted until ${variable} = ${formatNumber(error.trustedUntil)}`, size];
  const digits = Math.max(0, Math.floor(-Math.log10(relativeError(state)!)));
  const count =
    digits === 0
      ? 'No digit is right'
      : `${error.kind === 'exact' ? '' : 'About '}${formatCount(digits, 'correct digit')}`;
  // Alone, the error of a very large solution would look like a failure.
  return [count, error.end > 0.01 ? `${size}, under 1% of the solution` : size];
}

/** What a search has found, and the single numbers of `plot:`. They stay while a slider moves, but without their digits. */
function resultsOf(state: PageState, { findings, run }: Summary): Line[] {
  const headline = headlineOf(findings, run.finished);
  const { numbers, outline } = state;
  const single = (numbers && outline?.outline.hasNumbers ? numbers.numbers : []).map((number): Line => {
    const { name, value, error } = number;
    if (isBehind(state, numbers!)) return [`${name} = …`, ''];
    if (!Number.isFinite(value) || !Number.isFinite(error)) return [name, 'could not be found'];
    return [
      `${name} = ${formatEstimate(number)}`,
      trustedDigits(number) < 2 && error > 0 ? `± ${formatNumber(2 * error, 1)}` : '',
    ];
  });
  return [...(headline ? [headline] : []), ...single];
}

function partsOf([statement, certainty]: Line): (HTMLElement | string)[] {
  return [element('strong', '', typesetNames(statement)), ' ', element('span', 'detail', certainty), ' '];
}

/** The title; what was found and how right it is; and then how it was solved. `others` take the place of those lines. */
export function headerView(actions: HTMLElement, ...others: HTMLElement[]): View {
  const title = element('h1', '');
  const [found, accuracy, choice] = ['found', 'run-error', 'choice'].map((name) => element('p', name));
  const facts = element('ul', 'facts');
  const report = element('div', 'report', found, accuracy, facts, choice);
  accuracy.title =
    "The digits count from the solution's largest size. Without exact:, the error is estimated from a finer run.";
  const firstLine = element('div', 'title', title, element('span', 'badge', 'stale'), actions);
  return {
    element: element('header', '', firstLine, element('div', 'status', report, ...others)),
    reads: ['source', 'outline', 'summary', 'status', 'numbers', 'branches'],
    render(state) {
      const { source, outline, status } = state;
      // A diagram comes from no single run, so the facts of one would mislead.
      const diagram = outline?.outline.featured === 'branches' ? state.branches?.diagram : undefined;
      const summary = diagram ? undefined : summaryOf(state);
      const results = diagram ? [diagramHeadline(diagram)] : summary ? resultsOf(state, summary) : [];
      const variable = outline?.outline.variable ?? 't';
      setText(title, outline?.outline.title || source?.name);
      // While a slider moves, these lines keep their height, so that the plots do not jump up and down.
      if (status?.status.kind !== 'draft') report.style.height = '';
      else report.style.height ||= `${report.offsetHeight}px`;
      rebuild(found, results, (lines) => lines.flatMap(partsOf));
      rebuild(accuracy, summary ? [accuracyOf(state, summary, variable)] : [], (lines) => lines.flatMap(partsOf));
      facts.replaceChildren(...(summary ? factsOf(summary, variable) : []));
      setText(choice, summary?.run.choice);
      choice.title = summary?.run.choice ?? '';
    },
  };
}
