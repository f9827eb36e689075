import type { Outline } from '../../src/views/outline';
import type { Tab } from '../../src/views/view-settings';
import type { Card } from '../charts/drawing';
import { styleOf, summaryOf } from '../state';
import type { Store } from '../store';
import { branchPlots } from './branches';
import { energyPlot, errorPlots } from './errors';
import { foundPlots } from './found';
import { phasePlots } from './phase';
import { describePinned } from './pinned';
import { sectionPlot } from './section';
import { solutionPlots } from './solution';
import { spectrumPlot } from './spectrum';
import { stabilityPlot } from './stability';
import { sweepPlots } from './sweep';
import { figureId, type Plots } from './view';
import { wavePlots } from './waves';

/** Which figures each tab has. */
export class TabPlots {
  private readonly own: Record<Tab, Plots[]>;

  constructor(private readonly store: Store) {
    this.own = {
      overview: [energyPlot(store)],
      solution: [solutionPlots(store)],
      sweep: [sweepPlots()],
      branches: [branchPlots(store)],
      lyapunov: [foundPlots(store, 'Lyapunov exponents')],
      shooting: [foundPlots(store, 'Shooting')],
      orbit: [foundPlots(store, 'Periodic solution')],
      control: [foundPlots(store, 'Control')],
      phase: [phasePlots(store)],
      section: [sectionPlot(store)],
      waves: [wavePlots(store)],
      spectrum: [spectrumPlot(store)],
      errors: [errorPlots(store)],
      stability: [stabilityPlot()],
      problem: [],
    };
  }

  of(tab: Tab, { tabs, featured, leads, standsAlone }: Outline): Plots[] {
    const { own } = this;
    if (tab !== 'overview') return own[tab];
    if (standsAlone) return own[featured];
    const againstTime = [...(tabs.includes('solution') ? [] : own.solution), ...own.overview];
    return leads ? [...own[featured], ...againstTime] : [...againstTime, ...own[featured]];
  }

  /** Each with its style, and with the pinned run in its legend. */
  cards(plots: Plots, outline: Outline): Card[] {
    const { store } = this;
    const { state } = store;
    const cards = plots.cards(state, outline);
    return cards.map((card, at) => {
      const id = figureId(card.name, cards.slice(0, at).filter(({ name }) => name === card.name).length);
      const styling: Card['styling'] = {
        id,
        style: styleOf(state, id),
        set: (style) => store.restyle(id, style),
        write: () => store.post({ type: 'writeFigure', id, style: styleOf(store.state, id) }),
      };
      const leads = outline.leads && at === 0 && this.own[outline.featured].includes(plots);
      return { ...card, styling, leads, drawing: this.withPinned(card.drawing) };
    });
  }

  private withPinned(drawing: Card['drawing']): Card['drawing'] {
    const { state } = this.store;
    const faint = drawing?.marks.find((mark) => 'isFaint' in mark && mark.isFaint);
    if (!drawing || !faint || !('colour' in faint) || !state.pin?.summary) return drawing;
    const label = describePinned(state.pin.summary, summaryOf(state));
    const entry = {
      label,
      colour: faint.colour,
      shape: faint.kind === 'dots' ? 'dot' : 'line',
      isFaint: true,
    } as const;
    return { ...drawing, legend: [...(drawing.legend ?? []), entry] };
  }
}
