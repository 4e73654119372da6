/** A row's number, counted through all layers from 1. Rows are only appended, so it also tells age. */
export type RowId = number;
export const NO_ROW: RowId = 0;

// A row.
export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
/** `DELETED`, `ASSERTED`, and above them whatever the table's owner keeps about the row. */
export const STATE = 3;
export const WIDTH = 4;

export const DELETED = 1;
/** It holds whatever rules say, as do all rows of a plain graph. */
export const ASSERTED = 2;
