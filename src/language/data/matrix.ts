/** What a data file holds: all its numbers row by row, or only some, with the row and the column of each. */
export interface DataMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
  readonly places?: readonly [Int32Array, Int32Array];
}

/** What is wrong with a data file, on a line that counts from 1. */
export class DataError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}
