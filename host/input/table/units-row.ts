// A row of units under the header.
import { isNumeric } from '../cells/cell.ts';
import { claimOf, meaningOf } from '../cells/title-meaning.ts';
import { type Header, parseHeader } from '../cells/title-words.ts';
import { isTimeRole } from '../cells/vocabulary.ts';
import type { Source } from '../file/source.ts';
import { COMMENT_MARK, type Line } from './row.ts';

const unitOf = (cell: string): Header => parseHeader(`x (${cell.replace(/^[([]|[)\]]$/g, '')})`);
const isUnit = (cell: string): boolean => Boolean(unitOf(cell).unit ?? unitOf(cell).foreignUnit);
const isTime = (header: Header): boolean =>
  isTimeRole(claimOf(header)) || meaningOf(header).kind === 'letter';

/** The cells of a row, or of a comment, if they are units and little else. */
function unitCells({ cells, comment }: Line, isSpaced: boolean): string[] | undefined {
  const [first = '', ...rest] = cells;
  const bare = comment ? [first.replace(COMMENT_MARK, '').trim(), ...rest] : cells;
  const isProse = (cell: string): boolean =>
    comment ? /\p{L}{2}/u.test(cell) && !isUnit(cell) && !/^units?:?$/i.test(cell) : /\s\S+\s/.test(cell);
  if (bare.some(isNumeric) || bare.some(isProse) || !bare.some(isUnit)) return undefined;
  return isSpaced ? bare.filter(Boolean) : bare;
}

/** The headers with the units of the row below them, if that is a row of units. */
export function withUnits(headers: Header[], row: Line, isSpaced: boolean, source: Source): Header[] | null {
  let cells = unitCells(row, isSpaced);
  if (!cells) return null;
  if (isSpaced && cells.length !== headers.length) {
    const units = cells.filter(isUnit);
    const cause = 'is a row of units, but does not show which column has which';
    if (units.length !== headers.filter(isTime).length)
      throw source.error(cause, row.line, 'Write a unit or - under each title.');
    cells = headers.map((header) => (isTime(header) ? (units.shift() as string) : ''));
  }
  const units = cells.map(unitOf);
  // A task may be called "clock".
  if (!headers.some((header, index) => claimOf(header) !== 'name' && isUnit(cells[index] ?? ''))) return null;
  return headers.map((header, index) => {
    const { unit, foreignUnit, note } = units[index] ?? {};
    return unit || foreignUnit || note ? { ...header, unit, foreignUnit, note } : header;
  });
}
