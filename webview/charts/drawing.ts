import type { Extent } from '../../src/views/view-settings';

/** The name of a colour of the style sheet, so that one drawing serves every theme and the paper. */
export type Colour = string;

export interface Axis extends Extent {
  readonly title: string;
  readonly reverse?: boolean;
  /** Its numbers, and those of the marks, are exponents of ten. */
  readonly isLogarithmic?: boolean;
  readonly tickStep?: number;
}

interface Stroke {
  readonly colour: Colour;
  /** With a name, it is read out under the cursor. Its x must then be in order. */
  readonly name?: string;
  readonly isFaint?: boolean;
  readonly opacity?: number;
}

/** Numbers that are not finite leave a gap. */
export interface Curve extends Stroke {
  readonly kind: 'line' | 'dots';
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The width of a line or a dot, in pixels. */
  readonly size?: number;
  readonly isDashed?: boolean;
}

export type SymbolShape = 'circle' | 'square' | 'diamond' | 'triangle' | 'star';

/** Points that stand out by their shape. The label is written beside each, where there is room. */
export interface Symbols extends Stroke {
  readonly kind: 'symbols';
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly shape: SymbolShape;
  readonly label?: string;
}

export interface Band extends Stroke {
  readonly kind: 'band';
  readonly x: ArrayLike<number>;
  readonly bottom: Float64Array;
  readonly top: Float64Array;
}

/** Upright dashed lines. */
export interface Rules extends Stroke {
  readonly kind: 'rules';
  readonly x: ArrayLike<number>;
}

/** A rectangle of coloured cells. */
export interface Cells {
  readonly kind: 'cells';
  /** Where the first column and the first row begin, and where the last ones end. */
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  readonly columns: number;
  /** Row by row: a place in `shades`, perhaps between two. A cell that is NaN stays clear. */
  readonly levels: Float32Array;
  readonly shades: readonly Colour[];
}

/** Dims everything from an x to the right edge. */
export interface Veil {
  readonly kind: 'veil';
  readonly from: number;
  readonly label: string;
}

export type Mark = Curve | Symbols | Band | Rules | Cells | Veil;

export interface LegendEntry {
  readonly label: string;
  readonly colour: Colour;
  readonly shape: 'line' | 'dashes' | 'dashed' | 'area' | 'dot' | SymbolShape;
}

export interface ColourBar extends Extent {
  readonly title: string;
  readonly shades: readonly Colour[];
}

export interface Drawing {
  readonly x: Axis;
  readonly y: Axis;
  /** Makes a unit as long along x as along y, by widening one range or by leaving some of the room empty. */
  readonly equalAxes?: 'widen' | 'shrink';
  /** From the back to the front. */
  readonly marks: readonly Mark[];
  readonly legend?: readonly LegendEntry[];
  readonly colourBar?: ColourBar;
  /** The plot in a sentence, for screen readers. */
  readonly description: string;
  /** For an x axis that several figures share. Any other figure zooms by itself, along both axes. */
  readonly link?: { readonly bounds: Extent; zoom(extent: Extent | undefined): void };
  /** What else to read out at a point, if no mark has a name. */
  readonly read?: (x: number, y: number) => string;
  /** What a click, or Enter, does at a point. */
  readonly pick?: (x: number, y: number) => void;
}

/** A figure: a drawing, or a note in its place, under a heading. */
export interface Card {
  /** A class of the style sheet, and part of the name of an exported file. */
  readonly name: string;
  readonly heading: string;
  /** A few words beside the heading. */
  readonly detail?: string;
  readonly controls?: HTMLElement;
  readonly drawing?: Drawing;
  /** Words across the plot. */
  readonly note?: string;
  /** Whether it shows an older run than the figures around it. */
  readonly isBehind?: boolean;
}
