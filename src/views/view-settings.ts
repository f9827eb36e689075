export type Tab =
  | 'overview'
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
}
