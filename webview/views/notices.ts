import type { Status } from '../../src/worker/page-messages';
import { element, rebuild } from '../dom';
import { host } from '../host';
import { notice, noticesOf, rerunNotice } from '../notices';
import { isStale, summaryOf, type View } from '../state';

/** What the run in the picture found: why it stopped early, or what to beware of. */
export function findingsView(): View {
  const list = element('section', 'findings');
  list.ariaLive = 'polite';
  return {
    element: list,
    reads: ['outline', 'summary', 'sweep'],
    render(state) {
      const diagnostics = summaryOf(state)?.diagnostics ?? [];
      const sweep = state.outline?.outline.tabs.includes('sweep') ? state.sweep?.sweep : undefined;
      const ofSweep = [sweep?.failure ?? [], sweep?.warnings ?? []].flat();
      const gravestFirst = ['error', 'warning', 'info'].flatMap((wanted) =>
        diagnostics.filter(({ severity }) => severity === wanted),
      );
      rebuild(list, [gravestFirst, ofSweep], () => [
        ...noticesOf(host, gravestFirst),
        ...ofSweep.map((message) => notice('warning', message)),
      ]);
    },
  };
}

function obstaclesOf(status: Status | undefined): HTMLElement[] {
  if (status?.kind === 'refused') return noticesOf(host, status.errors);
  if (status?.kind === 'broken') return [rerunNotice(host, 'error', status.message)];
  return status?.kind === 'cancelled' ? [rerunNotice(host, 'info', 'The run was cancelled.')] : [];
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
