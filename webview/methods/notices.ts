import type { MethodsPage } from '../../src/worker/methods-messages';
import { button, element } from '../dom';
import { host } from './host';

const MOST_ERRORS = 3;

export function notice(severity: 'error' | 'warning' | 'info', ...content: (Node | string)[]): HTMLElement {
  return element('p', `notice ${severity}`, ...content);
}

/** Why the page shows nothing, or something old. */
export function obstaclesOf({ errors = [], obstacle }: MethodsPage): HTMLElement[] {
  const notices = errors.slice(0, MOST_ERRORS).map(({ message, ...position }) => {
    const reveal = (): void => host.postMessage({ type: 'reveal', position });
    return notice('error', button('link', `Line ${position.line}`, reveal), ' ', message);
  });
  const again = button('link', 'Run again', () => host.postMessage({ type: 'rerun' }));
  return obstacle ? [...notices, notice('info', obstacle, ' ', again)] : notices;
}
