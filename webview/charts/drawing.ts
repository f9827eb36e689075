import type { FigureStyle } from '../../src/language/figure';
import type { Box, Extent } from '../../src/views/view-settings';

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
  /** The lengths of a line's dashes and gaps, in pixels. */
  readonly dash?: readonly number[];
  /** Whether a line shows its direction. */
  readonly hasArrows?: boolean;
}

/** The inside of closed lines, by the even-odd rule. */
export interface Area extends Stroke {
  readonly kind: 'area';
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** Directions at points, all drawn equally long. */
export interface Arrows extends Stroke {
  readonly kind: 'arrows';
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly dx: ArrayLike<number>;
  readonly dy: ArrayLike<number>;
  /** The points are a grid, row by row. */
  readonly columns: number;
  readonly hasHeads: boolean;
}

/** Words at points. One that would cover an earlier one is left out. */
export interface Labels extends Stroke {
  readonly kind: 'labels';
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly texts: readonly string[];
  /** By default they stand above their points. */
  readonly isCentred?: boolean;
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

export type Mark = Curve | Symbols | Band | Rules | Cells | Veil | Area | Arrows | Labels;

export interface LegendEntry {
  readonly label: string;
  readonly colour: Colour;
  readonly shape: 'line' | 'dashes' | 'dotted' | 'area' | 'dot' | 'ring' | SymbolShape;
  readonly isFaint?: boolean;
}

export interface ColourBar extends Extent {
  readonly title: string;
  readonly shades: readonly Colour[];
}

/** A point that the cursor is drawn to. */
export interface Snap {
  readonly x: number;
  readonly y: number;
  /** How far its coordinates may be off. */
  readonly errors: readonly [number, number];
  describe(): string[];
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
  readonly link?: { readonly bounds: Extent; readonly isZoomed: boolean; zoom(extent: Extent | undefined): void };
  /** For a drawing that is worked out anew for the part in view. */
  readonly frame?: { readonly isZoomed: boolean; zoom(box: Box | undefined): void };
  /** A projection of space has no axes of its own. Dragging turns it, by shares of the plot's sides. */
  readonly turn?: (across: number, up: number) => void;
  /** A point that can be dragged. */
  readonly handle?: { readonly x: number; readonly y: number; move(x: number, y: number): void };
  readonly snaps?: readonly Snap[];
  /** What else to read out at a point, if no mark has a name. */
  readonly read?: (x: number, y: number) => string;
  /** What a click, or Enter, does at a point. Without this it sets a second cursor. */
  readonly pick?: (x: number, y: number) => void;
}

/** The reader's labels, limits, scales and size for a figure. */
export interface Styling {
  /** What `figure:` calls it. */
  readonly id: string;
  readonly style: FigureStyle;
  /** With nothing, it goes back to the file's. */
  set(style: FigureStyle | undefined): void;
  write?(): void;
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
  /** Lines under the plot. All but the first are folded away. */
  readonly remarks?: readonly string[];
  /** Whether it is the picture that the file is after, and gets most of the room. */
  readonly leads?: boolean;
  readonly styling?: Styling;
}
