import type { AxisStyle, FigureStyle } from '../../src/language/figure';
import { button, closesLikeAMenu, element, input } from '../dom';
import { formatEditable } from '../format';
import type { Axis, Drawing, Styling } from './drawing';
import { canRescale } from './styled';

/** In centimetres, as `figure:` takes them. */
const SIDE = { least: 4, most: 100 };

const numberIn = ({ value }: HTMLInputElement): number => Number(value.replace('−', '-').trim() || NaN);

function endsOf({ min, max, isLogarithmic }: Axis): [number, number] {
  const digits = Math.min(15, 3 + Math.max(0, Math.ceil(Math.log10(Math.max(-min, max) / (max - min)))));
  const [from, to] = [min, max].map((end) => Number((isLogarithmic ? 10 ** end : end).toPrecision(digits)));
  return [from, to];
}

/** Two boxes for numbers. One that is left empty keeps the value that it shows faintly. */
class NumberPair {
  readonly boxes: HTMLInputElement[];

  constructor(...labels: [string, string]) {
    this.boxes = labels.map((label) => input('text', label));
  }

  show(values: readonly number[] | undefined, usual: readonly number[]): void {
    this.boxes.forEach((box, at) => {
      box.placeholder = formatEditable(usual[at], 15);
      if (!box.matches(':focus, [aria-invalid=true]')) box.value = values ? formatEditable(values[at], 15) : '';
    });
  }

  read(isValid: (first: number, second: number) => boolean): [number, number] | undefined {
    const isEmpty = this.boxes.every(({ value }) => value.trim() === '');
    const [first, second] = this.boxes.map((box) => (box.value.trim() ? numberIn(box) : Number(box.placeholder)));
    const isWrong = !isEmpty && !(Number.isFinite(second - first) && isValid(first, second));
    for (const box of this.boxes) box.ariaInvalid = String(isWrong);
    return isEmpty || isWrong ? undefined : [first, second];
  }
}

class AxisRow {
  readonly elements: (Node | string)[];
  private readonly label: HTMLInputElement;
  private readonly limits: NumberPair;
  private readonly isLog: HTMLInputElement;
  private wasLog = false;

  constructor(name: string) {
    this.label = input('text', `Label of the ${name} axis`);
    this.limits = new NumberPair(`Start of the ${name} axis`, `End of the ${name} axis`);
    this.isLog = input('checkbox', `Logarithmic ${name} axis`);
    const [from, to] = this.limits.boxes;
    this.elements = [
      element('span', '', name),
      this.label,
      from,
      element('span', '', 'to'),
      to,
      element('label', '', this.isLog, 'log'),
    ];
  }

  show(style: AxisStyle | undefined, plain: Axis, shown: Axis, isFree: boolean): void {
    this.label.placeholder = shown.title;
    if (!this.label.matches(':focus')) this.label.value = style?.label ?? '';
    this.limits.show(style?.limits, endsOf(shown));
    this.wasLog = Boolean(plain.isLogarithmic);
    Object.assign(this.isLog, { checked: Boolean(shown.isLogarithmic), disabled: !isFree });
  }

  read(): AxisStyle {
    const { checked } = this.isLog;
    return {
      label: this.label.value.trim() || undefined,
      limits: this.limits.read((from, to) => from < to && (!checked || from > 0)),
      scale: checked === this.wasLog ? undefined : checked ? 'log' : 'linear',
    };
  }
}

/** A figure as it is given, and as it is seen. */
export interface Styled {
  readonly styling: Styling;
  readonly plain: Drawing;
  readonly shown: Drawing;
  /** On paper, in centimetres. */
  readonly size: readonly number[];
}

/** The labels, limits, scales and size of a figure. It is filled only while it is open. */
export class StyleForm {
  readonly element = element('details', 'chooser styling', element('summary', '', 'Axes'));
  private readonly rows = { x: new AxisRow('x'), y: new AxisRow('y') };
  private readonly size = new NumberPair('Width in centimetres', 'Height in centimetres');
  private readonly write = button(
    'tool on',
    'Write to file',
    () => this.current()?.styling.write?.(),
    'Keep this as a figure: line',
  );

  constructor(private readonly current: () => Styled | undefined) {
    const { rows, size } = this;
    const [width, height] = size.boxes;
    const words = (text: string): HTMLElement => element('span', '', text);
    const fields = element(
      'div',
      'fields',
      ...rows.x.elements,
      ...rows.y.elements,
      element('span', 'wide', 'Size when exported'),
      width,
      words('by'),
      height,
      words('cm'),
    );
    fields.addEventListener('change', () =>
      this.change({
        x: rows.x.read(),
        y: rows.y.read(),
        size: size.read((...sides) => Math.min(...sides) >= SIDE.least && Math.max(...sides) <= SIDE.most),
      }),
    );
    const asShown = button('tool', 'Limits as shown', () => this.keepLimits());
    const reset = button('tool', 'Reset', () => this.current()?.styling.set(undefined), "Back to the file's figure");
    this.element.append(element('div', 'popup', fields, element('div', 'actions', asShown, reset, this.write)));
    this.element.addEventListener('toggle', () => this.refresh());
    closesLikeAMenu(this.element);
  }

  refresh(): void {
    const figure = this.element.open && this.current();
    if (!figure) return;
    const { styling, plain, shown, size } = figure;
    for (const direction of ['x', 'y'] as const)
      this.rows[direction].show(styling.style[direction], plain[direction], shown[direction], canRescale(plain));
    this.size.show(styling.style.size, size);
    this.write.hidden = !styling.write;
    this.element.classList.toggle('space', plain.turn !== undefined);
  }

  private change(change: FigureStyle): void {
    const styling = this.current()?.styling;
    styling?.set({ ...styling.style, ...change });
  }

  private keepLimits(): void {
    const figure = this.current();
    if (!figure || figure.plain.turn) return;
    const [x, y] = (['x', 'y'] as const).map((direction) => ({
      ...figure.styling.style[direction],
      limits: endsOf(figure.shown[direction]),
    }));
    this.change({ x, y });
  }
}
