// A row of cells, as a format's reader hands it over.
import { isNumeric } from '../cells/cell.ts';

export const COMMENT_MARK = /^(#|\/\/|%|;|--|!)/;

export interface Row {
  line: number;
  cells: string[];
  /** A name that stands outside the cells: the key of an object, or the `T1` of `T1 = (2, 7)`. */
  label?: string | undefined;
}

export interface Line extends Row {
  /** As it stands in a text file, since a header need not be cut as the rows are. */
  text?: string | undefined;
  comment?: boolean;
  /** In code, what is called with these values. */
  callee?: string | undefined;
}

export const numbersIn = ({ cells }: Row): number => cells.filter(isNumeric).length;

export const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
export const widestOf = (rows: readonly Row[]): number =>
  rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);
