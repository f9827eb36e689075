import type { Outline } from '../../src/views/outline';
import type { Pair } from '../../src/views/view-settings';
import { button, closesLikeAMenu, element, input, menu, rebuild } from '../dom';
import type { Store } from '../store';

// Each of these makes a control once, and returns a function that brings it up to date.

export function pairChooser(
  onChange: (pair: Pair) => void,
): (across: readonly string[], up: readonly string[], chosen: Pair) => HTMLElement {
  const box = element('span', 'pair');
  let pair: Pair = ['', ''];
  const x = menu('Horizontal axis', undefined, (name) => onChange((pair = [name, pair[1]])));
  const y = menu('Vertical axis', undefined, (name) => onChange((pair = [pair[0], name])));
  return (across, up, chosen) => {
    pair = chosen;
    const parts = [y(chosen[1], up), 'against', x(chosen[0], across)];
    if (!box.hasChildNodes()) box.append(...parts);
    return box;
  };
}

/** Check boxes for the series to draw. Of a large system, any other can be added by name. */
export function seriesChooser(store: Store): (outline: Outline, shown: readonly string[]) => HTMLElement {
  const list = element('div', 'options');
  const boxes = (): HTMLInputElement[] => [...list.querySelectorAll('input')];
  const checked = (): string[] => boxes().flatMap((box) => (box.checked ? box.value : []));
  list.addEventListener('change', () => store.changeView({ series: checked() }));
  const other = Object.assign(input('text', 'Add a component by name'), { placeholder: 'Add by name' });
  other.addEventListener('change', () => {
    store.changeView({ series: [...checked(), other.value] });
    other.value = '';
  });
  const reset = button('link', 'As in the file', () => store.changeView({ series: undefined }));
  const summary = element('summary', '');
  const chooser = element('details', 'chooser', summary, element('div', 'popup', list, other, reset));
  closesLikeAMenu(chooser);

  const option = (name: string): HTMLElement =>
    element('label', '', Object.assign(input('checkbox', name), { value: name }), name);
  return ({ offered, offersAll }, shown) => {
    rebuild(list, [...new Set([...offered, ...shown])], (names) => names.map(option));
    const ticked = store.state.viewSettings.series?.some((name) => offered.includes(name))
      ? [...store.state.viewSettings.series, ...shown.filter((name) => !offered.includes(name))]
      : shown;
    for (const box of boxes()) box.checked = ticked.includes(box.value);
    rebuild(summary, offersAll ? 'Choose' : `${shown.length} of many`, (text) => [text]);
    summary.title = 'Choose the components to draw';
    other.hidden = offersAll;
    reset.hidden = !store.state.viewSettings.series?.length;
    return chooser;
  };
}
