import type { StabilityRegion } from '../analysis/stability';
import type { Position } from '../language/position';
import type { Run } from '../solve/run';
import type { LocatedDiagnostic } from './locate';
import type { ProgressReport } from './progress';

/** What VS Code keeps of a panel across a reload. A later version must still read every earlier one. */
export interface SavedPanel {
  readonly version: 1;
  /** The URI of the file. */
  readonly source: string;
}

/** A run with all that is needed to show it. */
export interface Picture {
  readonly title?: string;
  readonly time: { readonly start: number; readonly end: number };
  /** The number of components, of which a plot may show only some. */
  readonly size: number;
  readonly run: Run;
  readonly compileSeconds: number;
  readonly whyNoEnergy?: string;
  /** Of the file and of the run. */
  readonly diagnostics: readonly LocatedDiagnostic[];
}

export type Status =
  | { readonly kind: 'running'; readonly progress?: ProgressReport }
  | { readonly kind: 'done' }
  | { readonly kind: 'cancelled' }
  /** The file has errors, so nothing ran. */
  | { readonly kind: 'refused'; readonly errors: readonly LocatedDiagnostic[] }
  /** The file could not be read, or the worker died. */
  | { readonly kind: 'broken'; readonly message: string };

/** Each replaces the last of its type, so those alone bring a new page up to date. */
export type PreviewUpdate =
  | { readonly type: 'source'; readonly name: string; readonly saved: SavedPanel }
  | { readonly type: 'status'; readonly status: Status }
  | { readonly type: 'picture'; readonly picture: Picture }
  | { readonly type: 'stability'; readonly region?: StabilityRegion };

/** Run numbers rise for the life of a panel. Outside typed arrays, NaN and Infinity arrive as null. */
export type ToPage = PreviewUpdate & { readonly runNumber: number };

export type FromPage =
  /** Sent on every load, since VS Code discards a hidden page. */
  | { readonly type: 'ready' }
  | { readonly type: 'reveal'; readonly position: Position }
  | { readonly type: 'cancel' }
  | { readonly type: 'rerun' };
