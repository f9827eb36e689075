import type { FigureStyle } from '../src/language/figure';
import type { Move, Slider } from '../src/views/sliders';
import type { Extent, ViewSettings } from '../src/views/view-settings';
import type { FromPreview, ToPage } from '../src/worker/page-messages';
import { changeFrom, FIRST_STATE, type PageState } from './state';

export type Render = (state: PageState, changed: ReadonlySet<string>) => void;

/** A zoom is recomputed once the hand has paused this long. */
const ZOOM_PAUSE_MILLISECONDS = 60;

/** One position travels out, one is solved and one travels back. More would only queue up, and the picture would lag. */
const MOST_UNANSWERED = 3;

/** Holds the page's state, and has all that changes within one frame drawn together. */
export class Store {
  state = FIRST_STATE;
  private changed = new Set<string>();
  private zooming?: number;
  private isSlideWaiting = false;
  private unanswered = 0;
  private held?: readonly ToPage[];

  constructor(
    private readonly render: Render,
    readonly post: (message: FromPreview) => void,
  ) {}

  update(change: Partial<PageState>): void {
    this.state = { ...this.state, ...change };
    for (const key of Object.keys(change)) {
      if (this.changed.size === 0) requestAnimationFrame(() => this.draw());
      this.changed.add(key);
    }
  }

  changeView(change: Partial<ViewSettings>): void {
    clearTimeout(this.zooming);
    this.zooming = undefined;
    this.update({ viewSettings: { ...this.state.viewSettings, ...change } });
    this.post({ type: 'changeView', viewSettings: this.state.viewSettings });
  }

  zoom(window: Extent | undefined): void {
    this.changeViewSoon({ window });
  }

  /** For what changes under the hand: it is drawn at once, and worked out anew after a pause. */
  changeViewSoon(change: Partial<ViewSettings>): void {
    this.update({ viewSettings: { ...this.state.viewSettings, ...change } });
    clearTimeout(this.zooming);
    this.zooming = self.setTimeout(() => this.changeView({}), ZOOM_PAUSE_MILLISECONDS);
  }

  restyle(id: string, style: FigureStyle | undefined): void {
    this.changeViewSoon({ figures: { ...this.state.viewSettings.figures, [id]: style } });
  }

  /** Moves some sliders, and leaves the others. Without a value, one goes back to the file's. */
  move(...changes: (readonly [Slider, number | undefined])[]): void {
    const others = this.state.moves.filter((move) => !changes.some(([{ name }]) => name === move.name));
    const moved = changes.flatMap(([{ name, written }, value]) =>
      value === undefined || value === written ? [] : { name, written, value },
    );
    this.slide([...others, ...moved]);
  }

  slide(moves: readonly Move[]): void {
    this.update({ moves });
    this.isSlideWaiting = true;
  }

  /** Drafts may arrive in a bunch. One of them then waits for the next frame, which evens out the motion. */
  receive(messages: readonly ToPage[]): void {
    this.applyHeld();
    const isDraft = messages.some((message) => message.type === 'status' && message.status.kind === 'draft');
    if (isDraft && this.changed.has('outline')) this.held = messages;
    else this.apply(messages);
  }

  private applyHeld(): void {
    const { held } = this;
    this.held = undefined;
    if (held) this.apply(held);
  }

  private apply(messages: readonly ToPage[]): void {
    const { figures } = this.state.viewSettings;
    for (const message of messages) this.update(changeFrom(this.state, message));
    if (figures && figures !== this.state.viewSettings.figures) this.changeView({});
    if (messages.some(({ type }) => type === 'status')) this.unanswered = Math.max(0, this.unanswered - 1);
    // An edit may have taken away the time that was zoomed in on.
    const { window } = this.state.viewSettings;
    const { start = -Infinity, end = Infinity } = this.state.outline?.outline.time ?? {};
    if (window && (window.min < Math.min(start, end) || window.max > Math.max(start, end))) this.zoom(undefined);
  }

  private sendSlide(): void {
    if (!this.isSlideWaiting || this.unanswered >= MOST_UNANSWERED) return;
    this.isSlideWaiting = false;
    // A draft is drawn for the view settings that the panel has, such as the frame that a drag has just fixed.
    if (this.zooming !== undefined) this.changeView({});
    this.unanswered++;
    this.post({ type: 'slide', moves: this.state.moves });
  }

  private draw(): void {
    const { changed } = this;
    this.changed = new Set();
    // At most one in a frame, so that the pictures come back evenly spaced.
    this.sendSlide();
    this.render(this.state, changed);
    this.applyHeld();
  }
}
