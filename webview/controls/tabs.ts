import type { Tab } from '../../src/views/view-settings';
import { button, element, rebuild } from '../dom';
import { capitalised } from '../format';
import { tabOf, type View } from '../state';
import type { Store } from '../store';

export function tabsView(store: Store): View {
  const list = element('nav', 'tabs');
  Object.assign(list, { role: 'tablist', ariaLabel: 'Views' });
  const buttons = (): HTMLButtonElement[] => [...list.querySelectorAll('button')];
  list.addEventListener('keydown', (event) => {
    const all = buttons();
    const now = all.indexOf(event.target as HTMLButtonElement);
    const places: Record<string, number> = { ArrowLeft: now - 1, ArrowRight: (now + 1) % all.length, Home: 0, End: -1 };
    if (!(event.key in places)) return;
    event.preventDefault();
    all.at(places[event.key])?.focus();
    all.at(places[event.key])?.click();
  });
  const tabButton = (tab: Tab): HTMLElement =>
    Object.assign(
      button('', capitalised(tab), () => store.changeView({ tab })),
      { role: 'tab', value: tab },
    );
  return {
    element: list,
    reads: ['outline', 'viewSettings'],
    render(state) {
      rebuild(list, state.outline?.outline.tabs ?? [], (tabs) => tabs.map(tabButton));
      for (const tab of buttons()) {
        const isOn = tab.value === tabOf(state);
        Object.assign(tab, { ariaSelected: String(isOn), tabIndex: isOn ? 0 : -1 });
      }
    },
  };
}
