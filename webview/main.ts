import type { ToPage } from '../src/worker/page-messages';
import { onThemeChange } from './charts/theme';
import { element } from './dom';
import { host } from './host';
import { isStale, withMessage, type PageState } from './state';
import { energyView } from './views/energy';
import { headerView } from './views/header';
import { findingsView, obstacleView } from './views/notices';
import { progressView } from './views/progress';
import { solutionView } from './views/solution';
import { stabilityView } from './views/stability';
import type { View } from './views/view';

const header = headerView();
const findings = findingsView();
const obstacle = obstacleView();
const progress = progressView();
const plots = [solutionView(), energyView(), stabilityView()];
const views = [header, findings, obstacle, progress, ...plots];

const grid = element('div', 'plots', ...plots.map((view) => view.element));
const main = element('main', '', obstacle.element, findings.element, grid);
const page = element('div', 'page', header.element, main, progress.element);
document.body.append(page);

let state: PageState = {};
const due = new Set<View>();

/** Messages that arrive within one frame are drawn together. */
function schedule(changed: readonly View[]): void {
  if (due.size === 0) requestAnimationFrame(render);
  for (const view of changed) due.add(view);
}

function render(): void {
  grid.hidden = !state.picture;
  page.classList.toggle('stale', isStale(state));
  page.classList.toggle('behind', state.stability?.runNumber !== state.picture?.runNumber);
  page.dataset.status = state.status?.status.kind;
  const batch = [...due];
  due.clear();
  for (const view of batch) view.render(state);
}

window.addEventListener('message', ({ data: message }: MessageEvent<ToPage>) => {
  if (message.type === 'source') host.setState(message.saved);
  state = withMessage(state, message);
  schedule(views.filter(({ reads }) => reads.includes(message.type)));
});
onThemeChange(() => schedule(plots));
schedule(views);
host.postMessage({ type: 'ready' });
