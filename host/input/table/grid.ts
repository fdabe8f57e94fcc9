// The table that every format is read into.
import { isNumeric } from '../cells/cell.ts';
import { claimOf, claimsOf, describesTasks, meaningOf } from '../cells/title-meaning.ts';
import { type Header, parseHeader } from '../cells/title-words.ts';
import { MOST_COLUMNS, MOST_ROWS, tooMany } from '../file/limits.ts';
import type { DecimalMark } from '../file/options.ts';
import type { Source } from '../file/source.ts';
import type { Row } from './row.ts';

/** What a JSON or YAML file says beside its list. */
export interface Settings {
  unit?: string;
  now?: string;
  processors?: number;
}

/** Headers and rows of text, whatever the format. */
export interface Grid {
  source: Source & { text?: string };
  format: string;
  /** The sheet, table or list. */
  table?: string | undefined;
  headers: Header[];
  /** How many of the leading headers `--columns` gave. */
  given: number;
  headerLine: number;
  rows: Row[];
  /** The decimal mark that this kind of file has unless its numbers show another; none if either is likely. */
  usualMark: DecimalMark | undefined;
  /** What was passed over, in words. */
  skipped: string[];
  settings?: Settings;
}

/** How much a part of a file looks like tasks. */
export const LIKENESS = { nothing: 0, numbers: 1, someColumns: 2, tasks: 3 } as const;

/** A part of a file that may hold the tasks. Only the one that is chosen is opened, and can be refused. */
export interface Candidate<T = Grid> {
  name?: string | undefined;
  line?: number | undefined;
  likeness: number;
  /** If its tasks all run on one of several. */
  processor?: string | undefined;
  /** Of a table of rows, if it holds no tasks itself: each title with the values under it. */
  columns?(): [string, string[]][];
  open(): T;
}

export function likenessOf(headers: readonly (Header | string)[], hasNumbers: boolean): number {
  if (describesTasks(headers)) return LIKENESS.tasks;
  if (!hasNumbers) return LIKENESS.nothing;
  return claimsOf(headers).length > 1 ? LIKENESS.someColumns : LIKENESS.numbers;
}

export function checkGridSize({ error }: Source, rows: readonly { line: number }[], columns: number): void {
  if (rows.length > MOST_ROWS) throw error(tooMany('rows', MOST_ROWS), rows[MOST_ROWS]?.line);
  if (columns > MOST_COLUMNS) throw error(tooMany('columns', MOST_COLUMNS), rows[0]?.line);
}

export const LABEL_TITLE = 'the key';

export const untitled = (index: number): Header => ({ ...parseHeader(''), title: `column ${index + 1}` });

/** A new name changes what a column is, but not its unit, nor what a deadline counts from. */
function renamed(name: string, index: number, old: Header | undefined): Header {
  const header = parseHeader(name);
  const title = old?.title || untitled(index).title;
  if (!old) return { ...header, title };
  const anchor = meaningOf(header).anchor ? undefined : meaningOf(old).anchor;
  const words = anchor && meaningOf(header).role === 'deadline' ? [...header.words, anchor] : header.words;
  return { ...(header.unit || header.foreignUnit ? header : { ...old, note: undefined }), title, words };
}

/** Applies `--columns`, and makes the rows' labels a column. */
export function nameColumns(grid: Omit<Grid, 'given'>, columns: readonly string[] = []): Grid {
  let { headers, rows } = grid;
  if (rows.length > 0 && rows.every(({ label }) => label !== undefined)) {
    // It yields to a column called "name", but not to one called "id".
    const label: Header = { ...parseHeader('name label'), title: LABEL_TITLE };
    const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    headers = headers.slice(0, width);
    const isNamedFirst = claimOf(columns[0] ?? '') === 'name' && columns.length > width;
    const namesLabel = isNamedFirst && rows.every(({ cells }) => isNumeric(cells[0] ?? ''));
    const padded = ({ cells }: Row): string[] => headers.map((_, index) => cells[index] ?? '');
    rows = rows.map((row) => ({
      line: row.line,
      cells: namesLabel ? [row.label ?? '', ...padded(row)] : [...padded(row), row.label ?? ''],
    }));
    headers = namesLabel ? [label, ...headers] : [...headers, label];
    columns = columns.slice(0, namesLabel ? undefined : width);
  }
  const given = columns.map((name, index) => renamed(name, index, headers[index]));
  return { ...grid, rows, headers: [...given, ...headers.slice(given.length)], given: given.length };
}
