import { element, rebuild } from '../dom';
import { host } from '../host';
import { notice, noticesOf, rerunNotice } from '../notices';
import { isStale, type PageState, summaryOf, type View } from '../state';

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

function obstaclesOf({ status: message, typing }: PageState): HTMLElement[] {
  const status = message?.status;
  if (status?.kind === 'broken') return [rerunNotice(host, 'error', status.message)];
  if (status?.kind === 'cancelled') return [rerunNotice(host, 'info', 'The run was cancelled.')];
  if (status?.kind !== 'refused') return [];
  if (typing?.line) return [notice('hint', `Waiting for line ${typing.line} to be finished.`)];
  const isUnfinished = status.errors.every(({ severity }) => severity !== 'error');
  return isUnfinished ? status.errors.map(({ message }) => notice('hint', message)) : noticesOf(host, status.errors);
}

/** Why there is no new picture. It stands in the place of the header's lines, so it covers nothing and moves little. */
export function obstacleView(): View {
  const card = element('section', 'obstacle');
  card.ariaLive = 'polite';
  return {
    element: card,
    reads: ['status', 'outline', 'typing'],
    render(state) {
      const isOld = isStale(state);
      const { status } = state.status ?? {};
      // While the next text is checked, what was said of the last one stays, and does not flicker.
      if (status?.kind === 'running' && !status.progress && state.outline?.runNumber !== state.status?.runNumber)
        return;
      const notices = obstaclesOf(state);
      if (notices.length > 0 && isOld) notices.push(element('p', 'aside', 'The plots show the last good run.'));
      card.replaceChildren(...notices);
    },
  };
}
