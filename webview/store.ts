import type { Move } from '../src/views/sliders';
import type { Extent, Wishes } from '../src/views/wishes';
import { host } from './host';
import { FIRST_STATE, type PageState } from './state';

export type Render = (state: PageState, changed: ReadonlySet<string>) => void;

/** A zoom is recomputed once the hand has paused this long. */
const ZOOM_PAUSE_MILLISECONDS = 60;

/** Holds the page's state, and has all that changes within one frame drawn together. */
export class Store {
  state = FIRST_STATE;
  private changed = new Set<string>();
  private zooming?: number;

  constructor(private readonly render: Render) {}

  update(change: Partial<PageState>): void {
    this.state = { ...this.state, ...change };
    for (const key of Object.keys(change)) {
      if (this.changed.size === 0) requestAnimationFrame(() => this.draw());
      this.changed.add(key);
    }
  }

  wish(change: Partial<Wishes>): void {
    this.update({ wishes: { ...this.state.wishes, ...change } });
    host.postMessage({ type: 'wish', wishes: this.state.wishes });
  }

  zoom(window: Extent | undefined): void {
    this.update({ wishes: { ...this.state.wishes, window } });
    clearTimeout(this.zooming);
    this.zooming = self.setTimeout(() => this.wish({}), ZOOM_PAUSE_MILLISECONDS);
  }

  slide(moves: readonly Move[]): void {
    this.update({ moves });
    host.postMessage({ type: 'slide', moves });
  }

  private draw(): void {
    const { changed } = this;
    this.changed = new Set();
    this.render(this.state, changed);
  }
}
