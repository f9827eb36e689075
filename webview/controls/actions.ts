import type { TableKind } from '../../src/worker/page-messages';
import { button, element, setText } from '../dom';
import { host } from '../host';
import { type PageState, subjectOf, summaryOf, tabOf, type View } from '../state';
import type { Store } from '../store';

function tableOf(state: PageState): TableKind {
  const tab = tabOf(state);
  if (subjectOf(state) === 'branches') return 'branches';
  return tab === 'sweep' ? 'sweep' : tab === 'section' ? 'crossings' : 'samples';
}

/** What can be done with the run as a whole. */
export function actionsView(store: Store): View {
  const unzoom = button('tool', 'Reset zoom', () => store.zoom(undefined), 'Show the whole time again');
  const togglePin = (): void => host.postMessage({ type: 'pin', isOn: !store.state.pin?.summary });
  const pin = button('tool', 'Pin', togglePin, 'Keep this run faintly behind later ones');
  const csv = button('tool', 'CSV', () => host.postMessage({ type: 'saveTable', table: tableOf(store.state) }));
  const actions = element('div', 'actions', unzoom, pin, csv);
  actions.hidden = true;
  return {
    element: actions,
    reads: ['outline', 'summary', 'viewSettings', 'pin', 'branches'],
    render(state) {
      const isPinned = state.pin?.summary !== undefined;
      actions.hidden = !state.outline;
      unzoom.hidden = !state.viewSettings.window;
      setText(pin, isPinned ? 'Unpin' : 'Pin');
      pin.classList.toggle('on', isPinned);
      csv.disabled = tableOf(state) === 'branches' ? !state.branches : !summaryOf(state);
      pin.disabled = !summaryOf(state) && !isPinned;
      csv.title = `Export the ${tableOf(state)} as CSV`;
    },
  };
}
