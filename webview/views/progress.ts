import { button, element } from '../dom';
import { host } from '../host';
import type { View } from './view';

/** The style sheet holds this back for a moment, so that short runs never show it. */
export function progressView(): View {
  const bar = element('progress', '');
  bar.ariaLabel = 'Progress of the run';
  const text = element('span', '');
  const cancel = button('action', 'Cancel', () => host.postMessage({ type: 'cancel' }));
  const footer = element('footer', 'progress', bar, text, cancel);
  return {
    element: footer,
    reads: ['status'],
    render({ status: message }) {
      const status = message?.status;
      footer.hidden = status?.kind !== 'running';
      if (status?.kind !== 'running') return;
      text.textContent = status.progress?.text ?? 'Preparing…';
      bar.value = status.progress?.fraction ?? 0;
    },
  };
}
