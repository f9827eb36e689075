import { changeFrom } from '../../webview/state';
import { Store } from '../../webview/store';
import { TabPlots } from '../../webview/views/tabs';
import { shown } from '../worker/previewing';

/** The figures that the page would show for a text. */
export function cardsOf(text, viewSettings = {}, more = {}) {
  const { solved: _, ...updates } = shown(text, { viewSettings });
  const store = new Store(
    () => {},
    () => {},
  );
  store.state = { ...store.state, viewSettings: { tab: 'overview', ...viewSettings }, ...more };
  for (const update of Object.values(updates))
    store.state = { ...store.state, ...changeFrom(store.state, { ...update, runNumber: 1 }) };
  const [plots, { outline }] = [new TabPlots(store), updates.outline];
  return plots.of(store.state.viewSettings.tab, outline).flatMap((group) => plots.cards(group, outline));
}

/** A number as the page prints it. */
export function numberIn(text) {
  const [digits, power] = text
    .replace(/^10(?=[⁻¹²³⁴-⁹])/, '1×10')
    .normalize('NFKC')
    .replaceAll('−', '-')
    .split('×10');
  return Number(digits) * 10 ** Number(power ?? 0);
}
