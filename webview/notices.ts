import type { Position } from '../src/language/position';
import type { LocatedDiagnostic } from '../src/worker/locate';
import { button, element } from './dom';

/** What either page can ask of its panel from a notice. */
interface Host {
  postMessage(message: { type: 'reveal'; position: Position } | { type: 'rerun' }): void;
}

const MOST_SHOWN = 3;

export function notice(severity: LocatedDiagnostic['severity'], ...content: (Node | string)[]): HTMLElement {
  return element('p', `notice ${severity}`, ...content);
}

/** The first few, each with a link to its line. */
export function noticesOf(host: Host, diagnostics: readonly LocatedDiagnostic[]): HTMLElement[] {
  const notices = diagnostics.slice(0, MOST_SHOWN).map(({ severity, line, column, message }) => {
    const link = button('link', `Line ${line}`, () => host.postMessage({ type: 'reveal', position: { line, column } }));
    link.role = 'link';
    return notice(severity, link, ' ', message);
  });
  const more = diagnostics.length - MOST_SHOWN;
  return more > 0 ? [...notices, element('p', 'aside', `${more} more in the Problems view.`)] : notices;
}

export function rerunNotice(host: Host, severity: LocatedDiagnostic['severity'], message: string): HTMLElement {
  return notice(
    severity,
    message,
    ' ',
    button('link', 'Run again', () => host.postMessage({ type: 'rerun' })),
  );
}
