import type { Tab } from '../src/views/view-settings';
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
import { branchPlots } from './views/branches';
import { energyPlot, errorPlots } from './views/errors';
import { foundPlots } from './views/found';
import { headerView } from './views/header';
import { findingsView, obstacleView } from './views/notices';
import { phasePlots, sectionPlot } from './views/planes';
import { problemView } from './views/problem';
import { progressView } from './views/progress';
import { solutionPlots } from './views/solution';
import { spectrumPlot } from './views/spectrum';
import { stabilityPlot } from './views/stability';
import { sweepPlots } from './views/sweep';
import type { Plots } from './views/view';
import { wavePlots } from './views/waves';
import './styles/index.css';

const store = new Store(render);
const board = new Board((image) => host.postMessage({ type: 'saveImage', ...image }));

const PLOTS: Record<Tab, Plots[]> = {
  overview: [solutionPlots(store), energyPlot(store)],
  sweep: [sweepPlots()],
  branches: [branchPlots(store)],
  lyapunov: [foundPlots(store, 'Lyapunov exponents')],
  shooting: [foundPlots(store, 'Shooting')],
  orbit: [foundPlots(store, 'Periodic solution')],
  control: [foundPlots(store, 'Control')],
  phase: [phasePlots(store)],
  section: [sectionPlot(store)],
  waves: [wavePlots(store)],
  spectrum: [spectrumPlot(store)],
  errors: [errorPlots(store)],
  stability: [stabilityPlot()],
  problem: [],
};

const actions = actionsView(store);
const header = headerView(actions.element);
const tabs = tabsView(store);
const [obstacle, findings, problem] = [obstacleView(), findingsView(), problemView()];
const [sliders, progress] = [slidersView(store), progressView()];
const marks = branchTableView(store);
const views = [actions, header, tabs, obstacle, findings, marks, problem, sliders, progress];

const main = element('main', '', findings.element, board.element, marks.element, problem.element);
main.role = 'tabpanel';
const stage = element('div', 'stage', obstacle.element, main, progress.element);
const page = element('div', 'page', header.element, tabs.element, stage, sliders.element);
document.body.append(page);

function render(state: PageState, changed: ReadonlySet<string>): void {
  const { outline, source, status, wishes } = state;
  const isDue = (reads: readonly string[]): boolean => reads.some((key) => changed.has(key));
  const tab = tabOf(state);
  if (isDue(['outline', 'status', 'wishes'])) {
    page.classList.toggle('stale', isStale(state));
    Object.assign(page.dataset, { status: status?.status.kind, tab, run: outline?.runNumber });
    main.ariaLabel = tab;
  }
  // Not while a slider moves, since each change of the saved state is a message.
  if (source && status?.status.kind !== 'draft' && isDue(['source', 'wishes', 'status'])) {
    const { tab: wished, ...others } = wishes;
    host.setState({ ...source.saved, tab: wished, wishes: others, moves: state.moves });
  }
  for (const view of views) if (isDue(view.reads)) view.render(state);

  if (!outline) return;
  const { featured } = outline.outline;
  const overview = featured === 'branches' ? PLOTS.branches : [...PLOTS.overview, ...PLOTS[featured]];
  const shown = tab === 'overview' ? overview : PLOTS[tab];
  board.show(
    shown.map((plots) => ({
      owner: plots,
      isDue: isDue(['outline', 'wishes', 'pinned', ...plots.reads]),
      cards: () => plots.cards(state, outline.outline),
    })),
  );
}

window.addEventListener('message', ({ data }: MessageEvent<ToPage[]>) => store.receive(data));
onThemeChange(() => board.repaint());
host.postMessage({ type: 'ready' });
