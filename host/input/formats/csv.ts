// Text whose cells are parted by a delimiter or by white space.
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../base/errors.ts';
import { compareLists } from '../../base/search.ts';
import { cleanCell, isNumeric } from '../cells/cell.ts';
import { namesUnit } from '../cells/quantity.ts';
import { MOST_ROWS, MOST_TITLE_ROWS, tooMany } from '../file/limits.ts';
import type { TextFile } from '../file/text-file.ts';
import { findLayout, SAMPLE_ROWS } from '../table/find-header.ts';
import type { Candidate } from '../table/grid.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import { COMMENT_MARK, type Line, numbersIn, widthOf } from '../table/row.ts';

const LONGEST_ROW = 64 * 1024;
/** Comments and notes may be as many as the tasks. */
const MOST_LINES = 3 * MOST_ROWS;

interface Dialect {
  delimiter: string;
  /** What stands for the delimiter, if that is white space. */
  gap?: RegExp;
}

/** Of two that read a file equally well, the first is taken. */
const DIALECTS: Dialect[] = [
  { delimiter: ';' },
  { delimiter: '\t' },
  { delimiter: ',' },
  { delimiter: '|' },
  { delimiter: '\t', gap: /[ \t\u00a0]{2,}|\t/g },
  { delimiter: ' ', gap: /[ \t\u00a0]+/g },
  { delimiter: ':' },
];

/** `-----+-----`, and the lines of a drawn box. */
const RULE = /^[-=+|:_\s\u2500-\u257f]*$/;
const isRule = (line: string): boolean => RULE.test(line) && /[-=_\u2500-\u257f]{3}/.test(line);

const TRAILING_COMMENT =
  /(?<=\d(?: ?\p{L}{1,2})?) +(?:#(?!\d)|\/\/|\/\*)|(?<=\d(?: ?\p{L}{1,2})?[,;]?)[ \t]+(?:# |\/\/ )/u;

function withoutTrailingComment(line: string): string {
  const start = line.search(TRAILING_COMMENT);
  const before = line.slice(0, start);
  const isRow = (before.match(/(?<![\p{L}\d.])\d+/gu) ?? []).length > 1 || /^\s*\d+$/.test(before);
  return start > 0 && isRow && before.split('"').length % 2 === 1 ? before : line;
}

/** The same lines, without what would trip a CSV parser. */
function tidyLines({ error, text }: TextFile): string[] {
  let inBlock = false;
  return text.split('\n').map((line, index) => {
    if (line.length > LONGEST_ROW) throw error(tooMany('characters in a line', LONGEST_ROW), index + 1);
    const start = line.trimStart();
    if (inBlock || (start.startsWith('/*') && text.includes('*/'))) {
      inBlock = !line.includes('*/');
      return `# ${start.replace(/^\/?\*+\/?|\*\/\s*$|"/g, '')}`;
    }
    if (isRule(line)) return '';
    if (/^(#|\/\/) /.test(start)) return line.replaceAll('"', '');
    return (/#|\/[/*]/.test(line) ? withoutTrailingComment(line) : line).replace(/[│┃║]/g, '|');
  });
}

/** Between spaces, `2 ms` is one cell, and the colon of `T1: 2 9` belongs to no name. */
function joinUnits(cells: string[]): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    const isUnit = (cell.length > 1 || cell === 's') && namesUnit(cell);
    if (isUnit && /^[\d.,]+$/.test(joined.at(-1) ?? '')) joined.push(`${joined.pop()} ${cell}`);
    else joined.push(cell);
  }
  if (joined.length > 2) joined[0] = (joined[0] as string).replace(/(?<=.):$/, '');
  return joined;
}

function isComment(line: Line, { delimiter }: Dialect): boolean {
  const mark = COMMENT_MARK.exec(line.cells[0] ?? '')?.[0];
  if (mark === undefined || mark === delimiter) return false;
  const isName = /^[^\s#/%;!-]/.test(line.cells[0]?.slice(mark.length) ?? '') && numbersIn(line) > 1;
  return !isName;
}

function splitRows(source: TextFile, texts: string[], dialect: Dialect, most: number): Line[] {
  const { delimiter, gap } = dialect;
  const rows: Line[] = [];
  const collect = (record: string[], { lines }: { lines: number }): null => {
    const cells = record.map(cleanCell);
    const line = lines - record.join('').split('\n').length + 1;
    const row: Line = { line, cells: delimiter === ' ' ? joinUnits(cells) : cells, text: texts[line - 1] };
    row.comment = isComment(row, dialect);
    if (cells.some(Boolean)) rows.push(row);
    if (rows.length >= most) throw rows;
    return null;
  };
  const parted = gap ? texts.map((text) => text.trim().replace(gap, delimiter)) : texts;
  try {
    // Without quotes there is nothing to parse, and the parser is slow where rows differ in length.
    if (!parted.some((text) => text.includes('"'))) {
      for (const [index, text] of parted.entries())
        if (text) collect(text.split(delimiter), { lines: index + 1 });
      return rows;
    }
    parse(parted.join('\n'), {
      delimiter,
      record_delimiter: '\n',
      max_record_size: LONGEST_ROW,
      on_record: collect,
      skip_empty_lines: true,
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter !== '\t' && delimiter !== ' ',
    });
  } catch (error) {
    if (error === rows) return rows;
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    const cause = isOpen
      ? 'a quote opens here or below, and never closes'
      : `is not valid CSV: ${error.message}`;
    throw source.error(cause, (rows.at(-1)?.line ?? 0) + 1);
  }
  return rows;
}

/** How well a dialect reads the first rows: whether it finds a header that fits, and how many numbers. */
function meritOf(source: TextFile, texts: string[], dialect: Dialect): number[] {
  const split = (lines: string[]): Line[] | undefined => {
    try {
      return splitRows(source, lines, dialect, MOST_TITLE_ROWS + SAMPLE_ROWS);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  // A quote that is broken is reported later, with the right dialect.
  const rows = split(texts) ?? split(texts.map((text) => text.replaceAll('"', ''))) ?? [];
  const { header, sample } = findLayout(rows, dialect.gap !== undefined);
  const numbers = sample.reduce((sum, row) => sum + numbersIn(row), 0);
  const [first] = sample;
  // Tabs may only line the cells up, and then some land between the titles.
  const isAstray = ({ cells }: Line): boolean =>
    cells.some((cell, index) => cell && index > 0 && header?.titles[index] === '');
  const isEven = dialect.gap
    ? sample.every((row) => widthOf(row) === widthOf(first as Line))
    : dialect.delimiter !== '\t' || !sample.some(isAstray);
  const isOwn = header !== undefined && rows[header.index]?.cells === header.titles;
  const fits = header?.fits === true && isEven && numbers > 0;
  const loose = rows.filter(({ cells }) => cells.length > 1 && cells.some(isNumeric)).length;
  return [Number(fits), Number(isOwn && (fits || !dialect.gap)), numbers, header?.claims.length ?? 0, loose];
}

function bestDialect(source: TextFile, texts: string[]): Dialect {
  const start = texts.slice(0, 2 * (MOST_TITLE_ROWS + SAMPLE_ROWS));
  const possible = DIALECTS.filter(({ delimiter, gap }) =>
    start.some((text) => text.trim().search(gap ?? /$^/) > 0 || (!gap && text.includes(delimiter))),
  );
  if (possible.length < 2) return possible[0] ?? { delimiter: ',' };
  const merits = possible.map((dialect) => ({ dialect, merit: meritOf(source, start, dialect) }));
  return merits.sort((a, b) => compareLists(b.merit, a.merit))[0]?.dialect as Dialect;
}

export function csvCandidate(source: TextFile): Candidate {
  const texts = tidyLines(source);
  const dialect = bestDialect(source, texts.slice(Math.max(0, texts.findIndex(Boolean))));
  const lines = splitRows(source, texts, dialect, MOST_LINES);
  if (lines.length === MOST_LINES) throw source.error(tooMany('rows', MOST_ROWS), lines[MOST_ROWS + 1]?.line);
  const { delimiter, gap } = dialect;
  // Semicolons are what spreadsheets use where the comma is the decimal mark.
  const usualMark = delimiter === ';' ? undefined : '.';
  const cut = { ',': 'A name or a number with a comma', ' ': 'A name with a space' }[delimiter];
  const raggedAdvice = cut && `${cut} in it needs quotes.`;
  return rowCandidate({
    source,
    format: gap ? 'text' : 'CSV',
    lines,
    isSpaced: !!gap,
    usualMark,
    raggedAdvice,
  });
}
