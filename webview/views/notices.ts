import type { LocatedDiagnostic } from '../../src/worker/locate';
import type { Status } from '../../src/worker/page-messages';
import { button, element, rebuild } from '../dom';
import { host } from '../host';
import { isStale, summaryOf } from '../state';
import type { View } from './view';

const MOST_SHOWN = 3;

function notice(severity: string, ...content: (Node | string)[]): HTMLElement {
  return element('p', `notice ${severity}`, ...content);
}

function noticesOf(diagnostics: readonly LocatedDiagnostic[]): HTMLElement[] {
  const notices = diagnostics.slice(0, MOST_SHOWN).map(({ severity, line, column, message }) => {
    const link = button('link', `Line ${line}`, () => host.postMessage({ type: 'reveal', position: { line, column } }));
    link.role = 'link';
    return notice(severity, link, ' ', message);
  });
  const more = diagnostics.length - MOST_SHOWN;
  return more > 0 ? [...notices, element('p', 'aside', `${more} more in the Problems view.`)] : notices;
}

/** What the run in the picture found: why it stopped early, or what to beware of. */
export function findingsView(): View {
  const list = element('section', 'findings');
  list.ariaLive = 'polite';
  return {
    element: list,
    reads: ['outline', 'summary', 'sweep'],
    render(state) {
      const diagnostics = summaryOf(state)?.diagnostics ?? [];
      const failure = state.outline?.outline.tabs.includes('sweep') ? state.sweep?.sweep.failure : undefined;
      const gravestFirst = ['error', 'warning', 'info'].flatMap((wanted) =>
        diagnostics.filter(({ severity }) => severity === wanted),
      );
      rebuild(list, [gravestFirst, failure], () => [
        ...noticesOf(gravestFirst),
        ...(failure ? [notice('warning', failure)] : []),
      ]);
    },
  };
}

function obstaclesOf(status: Status | undefined): HTMLElement[] {
  const again = button('link', 'Run again', () => host.postMessage({ type: 'rerun' }));
  if (status?.kind === 'refused') return noticesOf(status.errors);
  if (status?.kind === 'broken') return [notice('error', status.message, ' ', again)];
  return status?.kind === 'cancelled' ? [notice('info', 'The run was cancelled. ', again)] : [];
}

/** Why there is no new picture. It floats above the old one, so that the plots stay still while one types. */
export function obstacleView(): View {
  const card = element('section', 'obstacle');
  card.ariaLive = 'polite';
  return {
    element: card,
    reads: ['status', 'outline'],
    render(state) {
      const notices = obstaclesOf(state.status?.status);
      if (notices.length > 0 && isStale(state))
        notices.push(element('p', 'aside', 'The plots show the last good run.'));
      card.replaceChildren(...notices);
    },
  };
}
