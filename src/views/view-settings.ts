import type { FigureStyle } from '../language/figure';

export type Tab =
  | 'overview'
  | 'solution'
  | 'sweep'
  | 'branches'
  | 'lyapunov'
  | 'shooting'
  | 'orbit'
  | 'control'
  | 'phase'
  | 'section'
  | 'waves'
  | 'spectrum'
  | 'errors'
  | 'stability'
  | 'problem';

export interface Extent {
  readonly min: number;
  readonly max: number;
}

export interface Box {
  readonly x: Extent;
  readonly y: Extent;
}

/** The series along x and along y. */
export type Pair = readonly [string, string];

/** What the reader has chosen to look at. Series go by their names, which outlast an edit. */
export interface ViewSettings {
  readonly tab: Tab;
  readonly series?: readonly string[];
  readonly phasePair?: Pair;
  readonly sectionPair?: Pair;
  readonly field?: string;
  /** What a diagram draws against its parameter. */
  readonly quantity?: string;
  /** The time that is zoomed in on. */
  readonly window?: Extent;
  /** For each plane, by its `place`: the part that is zoomed in on, and the points that orbits were added from. */
  readonly boxes?: Readonly<Record<string, Box | undefined>>;
  readonly seeds?: Readonly<Record<string, readonly (readonly [number, number])[] | undefined>>;
  /** Each replaces what `figure:` says of that figure. */
  readonly figures?: Readonly<Record<string, FigureStyle | undefined>>;
}
