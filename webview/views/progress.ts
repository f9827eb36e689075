import type { ProgressReport } from '../../src/worker/progress';
import { button, element } from '../dom';
import { host } from '../host';
import type { PageState, View } from '../state';

function progressOf({ status, sweep }: PageState): ProgressReport | undefined {
  if (status?.status.kind === 'running') return status.status.progress ?? { fraction: 0, text: 'Preparing…' };
  if (!sweep?.sweep.isRunning) return undefined;
  const { name, done, total } = sweep.sweep;
  return { fraction: done / total, text: `Sweeping ${name}: ${done} of ${total}` };
}

/** The style sheet holds this back for a moment, so that short runs never show it. */
export function progressView(): View {
  const bar = element('progress', '');
  bar.ariaLabel = 'Progress of the run';
  const text = element('span', '');
  const cancel = button('action', 'Cancel', () => host.postMessage({ type: 'cancel' }));
  const footer = element('footer', 'progress', bar, text, cancel);
  footer.hidden = true;
  return {
    element: footer,
    reads: ['status', 'sweep'],
    render(state) {
      const progress = progressOf(state);
      footer.hidden = !progress;
      if (!progress) return;
      text.textContent = progress.text;
      bar.value = progress.fraction;
    },
  };
}
