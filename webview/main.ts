import type { ToPage } from '../src/worker/page-messages';
import { Board } from './charts/board';
import { onThemeChange } from './charts/theme';
import { actionsView } from './controls/actions';
import { slidersView } from './controls/sliders';
import { tabsView } from './controls/tabs';
import { element } from './dom';
import { host } from './host';
import { isStale, type PageState, tabOf } from './state';
import { Store } from './store';
import { branchTableView } from './views/branch-table';
import { headerView } from './views/header';
import { findingsView, obstacleView } from './views/notices';
import { problemView } from './views/problem';
import { progressView } from './views/progress';
import { TabPlots } from './views/tabs';
import './styles/index.css';

const store = new Store(render, (message) => host.postMessage(message));
const board = new Board((image) => host.postMessage({ type: 'saveImage', ...image }));
const tabPlots = new TabPlots(store);

const actions = actionsView(store);
const tabs = tabsView(store);
const [obstacle, findings, problem] = [obstacleView(), findingsView(), problemView()];
const [sliders, progress] = [slidersView(store), progressView()];
const header = headerView(actions.element, obstacle.element, progress.element);
const marks = branchTableView(store);
const views = [actions, header, tabs, obstacle, findings, marks, problem, sliders, progress];

const main = element('main', '', findings.element, board.element, marks.element, problem.element);
main.role = 'tabpanel';
const stage = element('div', 'stage', main);
const page = element('div', 'page', header.element, tabs.element, stage, sliders.element);
document.body.append(page);

function render(state: PageState, changed: ReadonlySet<string>): void {
  const { outline, source, status, viewSettings } = state;
  const isDue = (reads: readonly string[]): boolean => reads.some((key) => changed.has(key));
  const tab = tabOf(state);
  if (isDue(['outline', 'status', 'viewSettings'])) {
    page.classList.toggle('stale', isStale(state));
    Object.assign(page.dataset, { status: status?.status.kind, tab, run: outline?.runNumber });
    if (status?.status.kind === 'refused') page.dataset.refused = String(status.runNumber);
    main.ariaLabel = tab;
  }
  // Not while a slider moves, since each change of the saved state is a message.
  if (source && status?.status.kind !== 'draft' && isDue(['source', 'viewSettings', 'status', 'pin'])) {
    const { tab: lastTab, ...others } = viewSettings;
    host.setState({ ...source.saved, tab: lastTab, wishes: others, moves: state.moves, pinned: state.pin?.saved });
  }
  for (const view of views) if (isDue(view.reads)) view.render(state);

  if (!outline) return;
  board.show(
    tabPlots.of(tab, outline.outline).map((plots) => ({
      owner: plots,
      isDue: isDue(['outline', 'viewSettings', 'pinned', ...plots.reads]),
      cards: () => tabPlots.cards(plots, outline.outline),
    })),
  );
}

window.addEventListener('message', ({ data }: MessageEvent<ToPage[]>) => store.receive(data));
onThemeChange(() => board.repaint());
host.postMessage({ type: 'ready' });
