import type { ResultTable, Sorting, TableFormat, TableKind } from '../analysis/compare/table';
import type { Comparison } from '../analysis/compare/types';
import type { Framing } from '../analysis/linear/picture';
import type { LocatedDiagnostic } from './locate';
import type { MethodReport } from './method-jobs';

// Between the page that compares and analyses methods, and its panel. The panel always sends all there is to show.

export type PanelKind = 'compare' | 'stability' | 'analysis';

/** What the reader has chosen. With the file's address it is the saved state of a panel. */
export interface Choices extends Framing {
  /** Of a comparison, in place of those that the file asks for. */
  readonly methods?: readonly string[];
  readonly table?: TableKind;
  readonly sorting?: Sorting;
  readonly method?: string;
  readonly followsFile?: boolean;
  readonly overlay?: string;
}

export interface SavedMethodsPanel {
  readonly version: 1;
  readonly source?: string;
  readonly choices: Choices;
}

export interface Findings {
  readonly comparison?: Comparison;
  readonly table?: ResultTable;
  readonly report?: MethodReport;
  /** The order that the analysed method had before the last edit that changed it. */
  readonly formerOrder?: number;
  readonly errors?: readonly LocatedDiagnostic[];
  /** Why there is nothing new to show, if the errors do not say. */
  readonly obstacle?: string;
  readonly status: 'running' | 'done' | 'stopped';
}

export interface MethodsPage extends Findings {
  readonly kind: PanelKind;
  readonly fileName?: string;
  readonly saved: SavedMethodsPanel;
}

export type FromMethodsPage =
  | { readonly type: 'choose'; readonly choices: Choices; readonly cleared: readonly string[] }
  | { readonly type: 'pick'; readonly what: 'methods' | 'method' | 'overlay' }
  | { readonly type: 'use'; readonly method: string }
  | { readonly type: 'saveTable'; readonly format: TableFormat };
