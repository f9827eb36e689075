import type { Summary, TableKind } from '../../src/worker/page-messages';
import { button, element, setText } from '../dom';
import { formatNumber } from '../format';
import { host } from '../host';
import { type PageState, subjectOf, summaryOf, tabOf, type View } from '../state';
import type { Store } from '../store';

function tableOf(state: PageState): TableKind {
  const tab = tabOf(state);
  if (subjectOf(state) === 'branches') return 'branches';
  return tab === 'sweep' ? 'sweep' : tab === 'section' ? 'crossings' : 'samples';
}

/** A pinned run, by what sets it apart from the one on show. */
export function describePinned(pinned: Summary, shown: Summary | undefined): string {
  const facts = ({ run, sliders, moves }: Summary): string[] => [
    run.method,
    ...sliders.map(({ name, label, scale, written }) => {
      const value = moves.find((move) => move.name === name)?.value ?? written;
      return scale === 'logarithmic'
        ? run.stepRange
          ? 'varying step'
          : `step ${formatNumber(run.step, 4)}`
        : `${label} = ${formatNumber(value, 6)}`;
    }),
  ];
  const same = shown ? facts(shown) : [];
  const different = facts(pinned).filter((fact) => !same.includes(fact));
  return `Faint: the pinned run${different.length > 0 ? `, with ${different.slice(0, 4).join(', ')}` : ''}`;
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
    reads: ['outline', 'summary', 'wishes', 'pin', 'branches'],
    render(state) {
      const isPinned = state.pin?.summary !== undefined;
      actions.hidden = !state.outline;
      unzoom.hidden = !state.wishes.window;
      setText(pin, isPinned ? 'Unpin' : 'Pin');
      pin.classList.toggle('on', isPinned);
      csv.disabled = tableOf(state) === 'branches' ? !state.branches : !summaryOf(state);
      pin.disabled = !summaryOf(state) && !isPinned;
      csv.title = `Export the ${tableOf(state)} as CSV`;
    },
  };
}
