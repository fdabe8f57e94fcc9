// What the text of a cell looks like, before it is read as a value.

export const LONGEST_VALUE = 100;

/** Invisible characters come along when cells are pasted from a page. */
export function cleanCell(cell: string): string {
  return cell.replace(/[\u200b\u200e\u200f\u2060]/g, '').trim();
}

/** Whether a cell holds a number, perhaps with a unit and a remark. */
export function isNumeric(cell: string): boolean {
  return /^[-+]?[.,]?\p{Nd}(?:[\p{Nd}.,'’_]*\p{Nd})?\.?(?:\s\d{3}(?:[.,]\d+)?)*(?:[eE][-+]?\d+)?\s?\p{L}{0,12}(?: ?[([][\p{L} ,.-]+[)\]])?$/u.test(
    cell.slice(0, LONGEST_VALUE),
  );
}

export const isEmpty = (cell: string): boolean => /^(|[-–—]+)$/.test(cell);

/** Whether a cell says anything but "none". */
export const isSet = (cell: string): boolean =>
  !/^(|0*[.,]?0*( ?[nuµm]?s)?|[-–—]|none|null|n\/?a|no|false|\[\])$/i.test(cell);

export const varies = (cells: readonly string[]): boolean => new Set(cells.filter(Boolean)).size > 1;

/** Undefined if it is neither a yes nor a no. */
export function parseFlag(cell: string): boolean | undefined {
  if (/^(1(\.0*)?|true|t|yes|y|on|x|active|enabled)$/i.test(cell)) return true;
  return /^(0(\.0*)?|false|f|no|n|off|inactive|disabled)$/i.test(cell) ? false : undefined;
}

/** Good enough to compare columns by, and never for an answer. NaN if the cell starts with no number. */
export const roughValue = (cell: string): number => Number.parseFloat(cell.replace(',', '.'));

/** Whether numbers are 1, 2, 3 and so on, or start from 0. */
export function countsUp(cells: readonly string[]): boolean {
  return (
    /^[01]$/.test(cells[0] ?? '') && cells.every((cell, index) => Number(cell) === Number(cells[0]) + index)
  );
}
