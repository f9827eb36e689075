import type { MethodsPage } from '../../src/worker/methods-messages';
import { onThemeChange } from '../charts/theme';
import { button, element, rebuild, setText } from '../dom';
import { noticesOf, rerunNotice } from '../notices';
import { compareContent } from './compare';
import { type Content, host } from './host';
import { methodContent } from './method';
import './methods.css';

const title = element('h1', '');
const actions = element('div', 'actions');
const notices = element('section', 'findings');
notices.ariaLive = 'polite';
const bar = Object.assign(element('progress', ''), { ariaLabel: 'Progress' });
const cancel = button('action', 'Cancel', () => host.postMessage({ type: 'cancel' }));
const progress = Object.assign(element('footer', 'progress', bar, 'Computing…', cancel), { hidden: true });
const main = element('main', '', notices);
const header = element('header', '', element('div', 'title', title, element('span', 'badge', 'stale'), actions));
const page = element('div', 'page', header, element('div', 'stage', main, progress));
document.body.append(page);

let content: Content | undefined;

function render(state: MethodsPage): void {
  const { kind, status, errors, obstacle, comparison, report } = state;
  if (!content) {
    content = kind === 'compare' ? compareContent() : methodContent(kind === 'analysis');
    actions.append(...content.actions);
    main.append(...content.elements);
  }
  Object.assign(page.dataset, { kind, status });
  page.classList.toggle('stale', status === 'stopped' && Boolean(comparison ?? report));
  setText(title, content.render(state));
  rebuild(notices, [errors, obstacle], () => [
    ...noticesOf(host, errors ?? []),
    ...(obstacle ? [rerunNotice(host, 'info', obstacle)] : []),
  ]);
  progress.hidden = status !== 'running';
  bar.value = comparison && comparison.progress < 1 ? comparison.progress : 0;
}

window.addEventListener('message', ({ data: state }: MessageEvent<MethodsPage>) => {
  host.setState(state.saved);
  render(state);
});
onThemeChange(() => content?.repaint());
host.postMessage({ type: 'ready' });
