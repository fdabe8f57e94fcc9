import { describesTasks, meaningOf } from '../cells/title-meaning.ts';
import { MOST_COLUMNS } from '../file/limits.ts';
import { type Line, numbersIn, widestOf, widthOf } from './row.ts';

/** Textbooks often give a task a column and a parameter a row. Gives the usual form of such a table. */
export function transposed(lines: readonly Line[]): Line[] | undefined {
  const rows = lines.filter((line) => !line.comment);
  const first = rows.findIndex((row) => numbersIn(row) > 0);
  if (first < 0 || rows.length > MOST_COLUMNS) return undefined;
  const body = rows.slice(first);
  const corner = body[0]?.cells.findIndex(Boolean) ?? 0;
  const labels = body.map(({ cells }) => cells[corner] ?? '');
  const firstCode = labels[0]?.charCodeAt(0) ?? 0;
  const areNames = labels.every((label, index) => label === String.fromCharCode(firstCode + index));
  const areKnown = labels.every((label) => label === '' || meaningOf(label).kind !== 'unknown');
  if (areNames || !areKnown || !describesTasks(labels)) return undefined;

  const width = widestOf(body);
  const titles = rows[first - 1]?.cells.slice(0, widthOf(rows[first - 1] as Line)) ?? [];
  const above = titles.length === 1 ? (titles[0] as string).split(' ') : titles;
  const isNamed = [width - 1, width].includes(above.length) && width > corner + 2;
  const names = isNamed
    ? [{ line: body[0]?.line ?? 1, cells: ['name', ...above.slice(corner + 1 - width)] }]
    : [];
  return turned([...names, ...body.map((row) => ({ ...row, cells: row.cells.slice(corner, width) }))]);
}

/** Rows as columns. All then stand on the first line. */
export function turned(rows: Line[]): Line[] {
  const line = rows[0]?.line ?? 1;
  const cellsAt = (at: number): string[] => rows.map(({ cells }) => cells[at] ?? '');
  return Array.from({ length: widestOf(rows) }, (_, at) => ({ line, cells: cellsAt(at) }));
}
