import type { Slider } from '../../src/views/sliders';
import { button, element, input, rebuild } from '../dom';
import { formatEditable, typesetNames } from '../format';
import { host } from '../host';
import type { View } from '../state';
import type { Store } from '../store';
import { type Track, trackOf } from './track';

/** Of a name, and of a number in its box. */
const [MOST_LETTERS, MOST_FIGURES] = [24, 7];
/** More initial values than this are folded away. */
const MOST_STARTS_SHOWN = 4;

/** A name, a track, and the number, which can also be typed. */
class Row {
  readonly element: HTMLElement;
  private readonly range: HTMLInputElement;
  private readonly number: HTMLInputElement;
  private readonly undo: HTMLButtonElement;
  private track: Track;

  constructor(
    private slider: Slider,
    private readonly store: Store,
  ) {
    const { label } = slider;
    this.track = trackOf(slider);
    this.range = input('range', label);
    this.number = input('text', `Value of ${label}`);
    this.undo = button('undo', '↺', () => this.move(undefined), "Back to the file's value");
    this.undo.ariaLabel = `Reset ${label}`;
    this.range.addEventListener('input', () => this.move(this.track.valueAt(this.range.valueAsNumber)));
    this.number.addEventListener('change', () => {
      const value = Number(this.number.value.replace('−', '-').trim() || NaN);
      const isValid = Number.isFinite(value) && (slider.scale !== 'logarithmic' || value > 0);
      this.number.ariaInvalid = String(!isValid);
      if (isValid) this.move(value);
    });
    const name = Object.assign(element('span', 'name', typesetNames(label)), { title: label });
    this.element = element('div', 'slider', name, this.range, this.number, this.undo);
  }

  /** `runStep` stands in for a step that the file leaves open. */
  show(slider: Slider, runStep: number): void {
    const moved = this.store.state.moves.find(({ name }) => name === slider.name)?.value;
    const isOpen = slider.scale === 'logarithmic' && slider.written === 0;
    // The range of an open step follows the run, and must not do so under the hand.
    if (moved === undefined || !isOpen) this.track = trackOf((this.slider = slider));
    // Another slider may have changed the step, as in `step: h`.
    const followsRun = slider.scale === 'logarithmic' && (isOpen || this.store.state.moves.length > 0);
    const value = moved ?? (followsRun ? runStep : (slider.start?.value ?? slider.written));
    const exact = moved === undefined && isOpen ? '' : formatEditable(value, slider.scale === 'logarithmic' ? 4 : 15);
    // Cut short by the box, a number would lose its exponent.
    const text =
      exact.length > MOST_FIGURES
        ? [6, 5, 4, 3, 2]
            .map((digits) => formatEditable(value, digits))
            .find(({ length }, at) => length <= MOST_FIGURES || at === 4)!
        : exact;
    this.range.max = String(this.track.positions);
    if (this.track.valueAt(this.range.valueAsNumber) !== value)
      this.range.valueAsNumber = Math.round(this.track.positionOf(value));
    this.range.ariaValueText = text || 'automatic';
    if (document.activeElement !== this.number)
      Object.assign(this.number, { value: text, title: exact, ariaInvalid: null });
    this.number.placeholder = isOpen ? 'auto' : '';
    this.element.classList.toggle('moved', moved !== undefined);
    this.undo.disabled = moved === undefined;
  }

  private move(value: number | undefined): void {
    this.store.move([this.slider, value]);
  }
}

/** The sliders keep their place at the foot of the page, whatever appears above them. */
export function slidersView(store: Store): View {
  const list = element('div', 'rows');
  const write = button(
    'tool on',
    'Write to file',
    () => host.postMessage({ type: 'write', moves: store.state.moves }),
    "Put the sliders' values into the file",
  );
  const reset = button('tool', 'Reset', () => store.slide([]), "Back to the file's values");
  const actions = element('div', 'actions', reset, write);
  const starts = element('div', 'rows');
  const folded = element('details', 'starts', element('summary', '', 'Initial values'), starts);
  const details = element('details', '', element('summary', '', 'Sliders'), list, folded);
  details.open = true;
  const dock = element('aside', 'sliders', details, actions);
  dock.hidden = true;
  const rows: Row[][] = [];
  return {
    element: dock,
    reads: ['summary', 'moves'],
    render({ summary: message, moves }) {
      dock.hidden = !message;
      if (!message) return;
      const { sliders, run } = message.summary;
      const isFolded = sliders.filter(({ start }) => start).length > MOST_STARTS_SHOWN;
      folded.hidden = !isFolded;
      [list, starts].forEach((grid, group) => {
        const own = sliders.filter(({ start }) => Number(isFolded && start !== undefined) === group);
        const labels = own.map(({ label }) => typesetNames(label));
        rebuild(
          grid,
          own.map(({ name }) => name),
          () => {
            // The names get the room of the longest, so that no two are cut to the same letters.
            grid.style.setProperty(
              '--letters',
              String(Math.min(MOST_LETTERS, Math.max(0, ...labels.map(({ length }) => length)))),
            );
            return (rows[group] = own.map((slider) => new Row(slider, store))).map((row) => row.element);
          },
        );
        rows[group].forEach((row, at) => row.show(own[at], run.step));
      });
      actions.hidden = moves.length === 0;
    },
  };
}
