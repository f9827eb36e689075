import { element, rebuild } from '../dom';
import { typesetNames } from '../format';
import type { Drawing } from './drawing';
import type { Layout } from './layout';
import { differences, type Reading, readingAt } from './readout';

/** The cursor under the pointer, a second one that stays where it was put, and what is read off them. */
export class Cursors {
  private readonly moving = element('div', 'cursor');
  private readonly fixed = element('div', 'cursor fixed');
  readonly readout = element('ul', 'readout');
  readonly elements = [this.moving, this.fixed, this.readout];
  private anchor?: Reading;

  constructor() {
    this.moving.hidden = this.fixed.hidden = true;
  }

  /** Puts the second cursor down, or takes it away again. */
  toggle(drawing: Drawing, layout: Layout, point: readonly [number, number]): void {
    this.anchor = this.anchor ? undefined : readingAt(drawing, layout, ...point);
  }

  clear(): void {
    this.anchor = undefined;
  }

  show(drawing: Drawing, layout: Layout, point: readonly [number, number] | undefined): void {
    const reading = point && !drawing.turn ? readingAt(drawing, layout, ...point) : undefined;
    const lines = reading
      ? [...reading.describe().map(typesetNames), ...(this.anchor ? differences(drawing, this.anchor, reading) : [])]
      : [];
    rebuild(this.readout, lines.filter(Boolean), (all) => all.map((line) => element('li', '', line)));
    const { left, top, width, height } = layout.area;
    if (reading) this.readout.classList.toggle('right', layout.x.pixelOf(reading.x) < left + width / 2);
    for (const [box, at] of [
      [this.moving, reading],
      [this.fixed, this.anchor],
    ] as const) {
      const x = at ? layout.x.pixelOf(at.x) : NaN;
      box.hidden = !(x >= left - 1 && x <= left + width + 1);
      if (!at || box.hidden) continue;
      box.classList.toggle('full', at.isColumn);
      const [from, length] = at.isColumn ? [top, height] : [layout.y.pixelOf(at.y), 0];
      Object.assign(box.style, { left: `${x}px`, top: `${from}px`, height: `${length}px` });
    }
  }
}
