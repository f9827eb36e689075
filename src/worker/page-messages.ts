import type { Findings } from '../analysis/findings';
import type { FigureStyle } from '../language/figure';
import type { Position } from '../language/position';
import type { Run } from '../solve/run';
import type { Answer } from '../views/answers';
import type { DiagramPicture } from '../views/branches';
import type { Outline } from '../views/outline';
import type { Move, Slider } from '../views/sliders';
import type { SweepChart, SweepPlot } from '../views/sweep-results';
import type { Extent, Tab, ViewSettings } from '../views/view-settings';
import type { LocatedDiagnostic } from './locate';
import type { ProgressReport } from './progress';

/** What VS Code keeps of a panel across a reload. A later version must still read every earlier one. */
export interface SavedPanel {
  readonly version: 1;
  /** The URI of the file. */
  readonly source: string;
  readonly tab?: Tab;
  /** The reader's other choices, and the sliders that were away from the file's values. */
  /** The view settings, under the key that version 1 of the state has for them. */
  readonly wishes?: Omit<ViewSettings, 'tab'>;
  readonly moves?: readonly Move[];
  /** What the pinned run was solved from. */
  readonly pinned?: { readonly text: string; readonly moves: readonly Move[] };
}

/** What is said in words of a run. */
export interface Summary {
  readonly run: Omit<Run, 'plot' | 'crossings' | 'events' | 'checkpoints' | 'end' | 'diagnostics'>;
  /** The times of the resets and impulses. */
  readonly eventTimes?: Float64Array;
  readonly findings: Omit<Findings, 'diagram' | 'anchors'>;
  readonly endTime: number;
  /** The largest magnitude of a position. */
  readonly size: number;
  /** The time at which a solution that blows up leaves the range in which the rest of it can be seen. */
  readonly escapeTime?: number;
  readonly compileSeconds: number;
  readonly sliders: readonly Slider[];
  /** The sliders that were away from the file's values for this run. */
  readonly moves: readonly Move[];
  /** Of the file and of the run. */
  readonly diagnostics: readonly LocatedDiagnostic[];
}

export interface SweepPicture {
  readonly name: string;
  readonly range: Extent;
  readonly plots: readonly SweepPlot[];
  readonly charts: readonly SweepChart[];
  readonly done: number;
  readonly total: number;
  readonly isRunning: boolean;
  /** How many runs failed, and why the first did. */
  readonly failure?: string;
  /** What the runs have warned of, once for each kind. */
  readonly warnings: readonly string[];
}

export type Status =
  | { readonly kind: 'running'; readonly progress?: ProgressReport }
  /** A slider is moving. The error estimate waits until it rests. */
  | { readonly kind: 'draft' }
  | { readonly kind: 'done' }
  | { readonly kind: 'cancelled' }
  /** The file has errors, or only hints of what it still lacks, so nothing ran. */
  | { readonly kind: 'refused'; readonly errors: readonly LocatedDiagnostic[] }
  /** The file could not be read, or the worker died. */
  | { readonly kind: 'broken'; readonly message: string };

/** Each replaces the last of its type, so those alone bring a new page up to date. */
export type PreviewUpdate =
  | { readonly type: 'source'; readonly name: string; readonly saved: SavedPanel }
  /** What the reader had chosen before this page was loaded. */
  | { readonly type: 'restore'; readonly viewSettings: ViewSettings; readonly moves: readonly Move[] }
  | { readonly type: 'status'; readonly status: Status }
  | { readonly type: 'outline'; readonly outline: Outline }
  | { readonly type: 'summary'; readonly summary: Summary }
  | { readonly type: 'sweep'; readonly sweep: SweepPicture }
  /** Without a diagram, the last one is forgotten. */
  | { readonly type: 'branches'; readonly diagram?: DiagramPicture }
  /** Forgets the pinned run. With a summary, another takes its place. */
  | { readonly type: 'pin'; readonly summary?: Summary; readonly saved?: SavedPanel['pinned'] }
  /** The line that the reader is typing, if any. */
  | { readonly type: 'typing'; readonly line?: number }
  | Answer;

/**
 * The page gets lists of these, each drawn as one frame. Run numbers rise for the life of a panel. Outside typed
 * arrays, NaN and Infinity arrive as null.
 */
export type ToPage = PreviewUpdate & { readonly runNumber: number; readonly isPinned?: boolean };

export type TableKind = 'samples' | 'crossings' | 'sweep' | 'branches';

/** What the page of any panel may ask. */
export type FromAnyPage =
  /** `ready` is sent on every load, since VS Code discards a hidden page. */
  | { readonly type: 'ready' | 'cancel' | 'rerun' }
  | { readonly type: 'reveal'; readonly position: Position }
  | { readonly type: 'saveImage'; readonly name: string; readonly format: string; readonly bytes: Uint8Array };

export type FromPreview =
  | { readonly type: 'changeView'; readonly viewSettings: ViewSettings }
  /** A status answers it. */
  | { readonly type: 'slide'; readonly moves: readonly Move[] }
  | { readonly type: 'write'; readonly moves: readonly Move[] }
  | { readonly type: 'writeFigure'; readonly id: string; readonly style: FigureStyle }
  /** Writes a state as the initial values, and with it the value of a parameter. */
  | { readonly type: 'startFrom'; readonly state: readonly number[]; readonly set?: readonly [string, number] }
  | { readonly type: 'pin'; readonly isOn: boolean }
  | { readonly type: 'saveTable'; readonly table: TableKind };
