import type { Summary } from '../../src/worker/page-messages';
import { describePinned } from '../controls/actions';
import { element, setText } from '../dom';
import { formatCount, formatNumber, formatSeconds } from '../format';
import { summaryOf, type View } from '../state';
import { headlineOf } from './found';

function factsOf({ run, eventTimes, endTime, compileSeconds }: Summary, isRunning: boolean): HTMLElement[] {
  const { method, step, stepRange, steps, evaluations, seconds, error } = run;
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
  if (run.stopped) facts.push(element('li', '', `stopped at t = ${formatNumber(endTime, 10)}`));
  if (error) {
    const size = formatNumber(error.end, 2);
    const fact = element('li', 'run-error', error.kind === 'exact' ? `error ${size}` : `error ≈ ${size}`);
    if (error.trustedUntil !== undefined) fact.append(`, trusted until t = ${formatNumber(error.trustedUntil)}`);
    // Alone, the error of a very large solution would look like a failure.
    else if (error.end > 0.01) fact.append(', under 1% of the solution');
    const source = error.kind === 'exact' ? 'against the exact solution' : 'estimated from a finer run';
    fact.title = `The largest error of a position at the end, ${source}`;
    facts.push(fact);
  } else if (isRunning) {
    // This keeps the estimate's place, so that the plots do not jump when it arrives.
    facts.push(element('li', 'run-error', 'error …'));
  }
  return facts;
}

/** The title, and the lines that say how the problem was solved. */
export function headerView(actions: HTMLElement): View {
  const title = element('h1', '');
  const facts = element('ul', 'facts');
  const [choice, pinned] = [element('p', 'choice'), element('p', 'pinned')];
  const [result, certainty] = [element('strong', ''), element('span', 'detail')];
  const found = element('p', 'found', result, ' ', certainty);
  const firstLine = element('div', 'title', title, element('span', 'badge', 'stale'), actions);
  return {
    element: element('header', '', firstLine, found, facts, choice, pinned),
    reads: ['source', 'outline', 'summary', 'status', 'pin'],
    render(state) {
      const { source, outline, status, pin } = state;
      const summary = summaryOf(state);
      const isRunning = status?.status.kind === 'running' || status?.status.kind === 'draft';
      setText(title, outline?.outline.title || source?.name);
      // While a slider moves, these lines keep their height, so that the plots do not jump up and down.
      if (status?.status.kind !== 'draft') facts.style.height = '';
      else facts.style.height ||= `${facts.offsetHeight}px`;
      facts.replaceChildren(...(summary ? factsOf(summary, isRunning) : []));
      const headline = summary && headlineOf(summary.findings, summary.run.finished);
      found.hidden = !headline;
      setText(result, headline?.[0]);
      setText(certainty, headline?.[1]);
      setText(choice, summary?.run.choice);
      choice.title = summary?.run.choice ?? '';
      setText(pinned, pin?.summary && describePinned(pin.summary, summary));
    },
  };
}
