import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../base/errors.ts';
import { type Aliases, matchColumns, parseHeader } from './columns.ts';
import { type Grid, MOST_ROWS, type Row } from './sheet.ts';
import type { TextFile } from './text-file.ts';

const DELIMITERS = [',', ';', '\t', '|', ' '];
const MOST_TITLE_ROWS = 50;
const LONGEST_ROW = 64 * 1024;

function splitRows({ file, text }: TextFile, delimiter: string, most: number): Row[] {
  const rows: Row[] = [];
  const collect = (record: string[], { lines }: { lines: number }): null => {
    // Invisible characters come along when cells are pasted from a page.
    const cells = record.map((cell) => cell.replace(/[\u200b\u200e\u200f\u2060]/g, '').trim());
    if (cells.some(Boolean)) rows.push({ line: lines - record.join('').split('\n').length + 1, cells });
    if (rows.length >= most) throw rows;
    return null;
  };
  try {
    parse(delimiter === ' ' ? text.replace(/^[ \t]+/gm, '').replace(/[ \t]+/g, ' ') : text, {
      ...{
        delimiter,
        record_delimiter: '\n',
        max_record_size: LONGEST_ROW,
        on_record: collect,
        skip_empty_lines: true,
      },
      ...{ relax_column_count: true, relax_quotes: true, trim: delimiter !== '\t' && delimiter !== ' ' },
    });
  } catch (error) {
    if (error === rows) return rows;
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? 'a quote opens here or below, and never closes'
        : `is not valid CSV: ${error.message}`;
    throw new InputError(cause, { file, line: (rows.at(-1)?.line ?? 0) + 1 });
  }
  return rows;
}

/** The first rows, or none if this delimiter makes no sense of them. */
function sample(source: TextFile, delimiter: string): Row[] {
  const text = source.text.slice(0, 2 * LONGEST_ROW).replace(/["]/g, '');
  try {
    return splitRows({ ...source, text }, delimiter, MOST_TITLE_ROWS);
  } catch {
    return [];
  }
}

const isNumeric = (cell: string): boolean => /^[-+]?[.,]?\d[\d.,\s]*\p{L}{0,4}$/u.test(cell);

/** How well a row passes for the header: the number of columns that it names. */
function headerScore({ cells }: Row, aliases: Aliases): number {
  const score = Object.keys(matchColumns(cells.map(parseHeader), aliases)).length;
  // A task may well be called "T" or "C".
  return score === 1 && cells.some(isNumeric) ? 0 : score;
}

function best<T>(candidates: T[], score: (candidate: T) => number): T | undefined {
  return candidates.reduce<T | undefined>(
    (top, next) => (score(next) > (top === undefined ? 0 : score(top)) ? next : top),
    undefined,
  );
}

/** Spreadsheets add a title, comments or a repeated header, none of which is a task. */
function isNote({ cells }: Row, header: string[]): boolean {
  const filled = cells.filter(Boolean);
  if (/^(#|\/\/)/.test(cells[0] ?? '') && filled.filter(isNumeric).length < 2) return true;
  return cells.join() === header.join();
}

function gridOf(
  source: TextFile,
  delimiter: string,
  titles: string[],
  headerLine: number,
  rows: Row[],
): Grid {
  const data = rows.filter((row) => !isNote(row, titles));
  const excess = data[MOST_ROWS];
  if (excess)
    throw new InputError(`has more than the limit of ${MOST_ROWS} rows`, {
      file: source.file,
      line: excess.line,
    });
  const ragged = data.find(({ cells }) => cells.slice(titles.length).some(Boolean));
  if (ragged) {
    const advice = delimiter === ',' ? 'A name or a number with a comma in it needs quotes.' : undefined;
    throw new InputError(`has ${ragged.cells.length} cells, but there are ${titles.length} columns`, {
      file: source.file,
      line: ragged.line,
      advice,
    });
  }
  // Semicolons are what spreadsheets use where the comma is the decimal mark.
  return {
    source,
    headers: titles.map(parseHeader),
    headerLine,
    rows: data,
    usualMark: delimiter === ';' ? undefined : '.',
  };
}

/** Finds the delimiter and the header row, by which of them names the most columns. */
export function readCsv(source: TextFile, aliases: Aliases, usual: string, columns?: string[]): Grid {
  const samples = DELIMITERS.map((delimiter) => ({ delimiter, rows: sample(source, delimiter) }));
  const header = best(
    samples.flatMap(({ delimiter, rows }) => rows.map((row) => ({ delimiter, row }))),
    ({ row }) => (row.cells.filter(Boolean).length > 1 ? headerScore(row, aliases) : 0),
  );
  const numbers = ({ rows }: { rows: Row[] }): number =>
    rows.flatMap(({ cells }) => cells).filter(isNumeric).length;
  const hasHeader = header !== undefined && headerScore(header.row, aliases) > 1;
  const delimiter = hasHeader
    ? header.delimiter
    : (best(
        samples.filter(({ rows }) => rows.some(({ cells }) => cells.length > 1)),
        numbers,
      )?.delimiter ?? ',');
  const rows = splitRows(source, delimiter, MOST_ROWS + 2 * MOST_TITLE_ROWS);
  const [first] = rows;
  if (!first)
    throw new InputError('is empty', { file: source.file, advice: `The usual header is ${usual}.` });

  const firstData = rows.findIndex(({ cells }) => cells.some(isNumeric));
  if (columns) {
    const start = hasHeader ? rows.findIndex(({ line }) => line > header.row.line) : firstData;
    return gridOf(source, delimiter, columns, first.line, start < 0 ? [] : rows.slice(start));
  }
  const headerRow = hasHeader
    ? rows.find(({ line }) => line >= header.row.line)
    : rows[firstData < 0 ? 0 : firstData - 1];
  if (!headerRow) {
    const advice = `Add a header such as ${usual}, or name the columns in their order: --columns ${usual}`;
    throw new InputError('has no header, so the meaning of its columns is ambiguous', {
      file: source.file,
      line: first.line,
      advice,
    });
  }
  return gridOf(source, delimiter, headerRow.cells, headerRow.line, rows.slice(rows.indexOf(headerRow) + 1));
}
