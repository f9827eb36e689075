import type { Picture } from '../../src/worker/page-messages';
import { element } from '../dom';
import { formatCount, formatNumber, formatSeconds } from '../format';
import type { View } from './view';

function factsOf({ run, compileSeconds }: Picture, isRunning: boolean): HTMLElement[] {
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
  if (run.frequency !== undefined) facts.splice(1, 0, element('li', '', `frequency ${formatNumber(run.frequency, 6)}`));
  if (error) {
    const size = formatNumber(error.end, 2);
    const fact = element('li', 'run-error', error.kind === 'exact' ? `error ${size}` : `error ≈ ${size}`);
    if (error.trustedUntil !== undefined) fact.append(`, trusted until t = ${formatNumber(error.trustedUntil)}`);
    const source = error.kind === 'exact' ? 'against the exact solution' : 'estimated from a finer run';
    fact.title = `The largest error of a position at the end, ${source}`;
    facts.push(fact);
  } else if (isRunning) {
    // This keeps the estimate's place, so that the plots do not jump when it arrives.
    facts.push(element('li', 'run-error', 'error …'));
  }
  return facts;
}

/** The title, and the line that says how the problem was solved. */
export function headerView(): View {
  const title = element('h1', '');
  const facts = element('ul', 'facts');
  const choice = element('p', 'choice');
  return {
    element: element('header', '', element('div', 'title', title, element('span', 'badge', 'stale')), facts, choice),
    reads: ['source', 'picture', 'status'],
    render({ source, status, picture: message }) {
      title.textContent = message?.picture.title || (source?.name ?? '');
      facts.replaceChildren(...(message ? factsOf(message.picture, status?.status.kind === 'running') : []));
      choice.textContent = message?.picture.run.choice ?? '';
    },
  };
}
