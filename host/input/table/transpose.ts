import { claimsOf, describesTasks, meaningOf } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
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
  const headers = labels.map(parseHeader);
  const areNames = labels.every(
    (label, index) => label.length === 1 && label.charCodeAt(0) === (labels[0] ?? '').charCodeAt(0) + index,
  );
  const areKnown = headers.every((header) => meaningOf(header).kind !== 'unknown' || header.title === '');
  if (areNames || !areKnown || !describesTasks(claimsOf(headers))) return undefined;

  const width = widestOf(body);
  const heading = rows[first - 1] ?? { line: 0, cells: [] };
  const above =
    widthOf(heading) === 1
      ? (heading.cells[0] as string).split(' ')
      : heading.cells.slice(0, widthOf(heading));
  const names =
    [width - 1, width].includes(above.length) && width > corner + 2
      ? above.slice(corner + 1 - width)
      : undefined;
  const { line } = body[0] as Line;
  return Array.from({ length: width - corner }, (_, column) => ({
    line,
    cells: [
      ...(names ? [names[column - 1] ?? 'name'] : []),
      ...body.map(({ cells }) => cells[corner + column] ?? ''),
    ],
  }));
}
