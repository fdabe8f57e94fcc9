// A column that gives the unit of one other: `wcet_unit`, or one of several called "Unit".
import type { Header } from '../cells/title-words.ts';
import type { Grid } from '../table/grid.ts';

/** Moves each such unit into the cell that it belongs to. */
export function withUnitColumns(grid: Grid): Grid {
  const { headers, given } = grid;
  const subjectOf = ({ words }: Header): string => words.filter((word) => word !== 'unit').join();
  const units = headers.filter(({ words }, index) => index >= given && words.includes('unit'));
  const isOneOfSeveral = units.filter((header) => subjectOf(header) === '').length > 1;
  const unitColumnOf = new Map<number, number>();
  for (const header of units) {
    const [index, subject] = [headers.indexOf(header), subjectOf(header)];
    const named = headers.findIndex((own) => !units.includes(own) && own.words.join().startsWith(subject));
    const owner = subject ? named : isOneOfSeveral ? index - 1 : -1;
    if (owner >= 0 && subject !== 'time') unitColumnOf.set(owner, index);
  }
  if (unitColumnOf.size === 0) return grid;

  const moved = [...unitColumnOf.values()];
  const cellAt = (cells: string[], index: number): string => {
    const cell = cells[index] ?? '';
    return /\d$/.test(cell) ? `${cell} ${cells[unitColumnOf.get(index) ?? -1] ?? ''}`.trim() : cell;
  };
  // The columns keep their places, which --columns counts.
  const titles = headers.map((header, index) => (moved.includes(index) ? { ...header, words: [] } : header));
  const cellsOf = (cells: string[]): string[] =>
    headers.map((_, at) => (moved.includes(at) ? '' : cellAt(cells, at)));
  return { ...grid, headers: titles, rows: grid.rows.map((row) => ({ ...row, cells: cellsOf(row.cells) })) };
}
