// Turns rows of cells into a grid, whether they come from text, a sheet or brackets.
import { claimOf, meaningOf } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import { MOST_COLUMNS, MOST_TITLE_ROWS } from '../file/limits.ts';
import { withoutClutter } from './clutter.ts';
import { findLayout, type Layout } from './find-header.ts';
import { type Candidate, checkGridSize, type Grid, likenessOf, nameColumns, untitled } from './grid.ts';
import { withNotedAnchor, withNotedUnits } from './notes.ts';
import { type Line, numbersIn, widestOf, widthOf } from './row.ts';
import { transposed } from './transpose.ts';
import { withUnits } from './units-row.ts';

interface RowSource extends Pick<Grid, 'source' | 'format' | 'table' | 'usualMark'> {
  lines: Line[];
  /** Set if only white space parts the cells, so that an empty one leaves no trace. */
  isSpaced?: boolean;
  raggedAdvice?: string | undefined;
}

/** Where the rows begin, and the header above them if there is one. */
interface Top {
  start: number;
  header: { line: Line; titles: string[] } | undefined;
}

const LONGEST_NOTE = 300;
const USUAL_HEADERS = `${USUAL_HEADER.tasks} or ${USUAL_HEADER.readyJobs}`;

/** Between spaces, a header with more words than the rows have cells could move every column. */
function checkHeaderFits({ header, sample }: Layout, { source, lines, isSpaced }: RowSource): void {
  const width = widestOf(sample);
  if (!header || header.fits || !isSpaced || width === 0 || header.titles.length < width) return;
  const isSure = (title: string): boolean => {
    const { kind, letter } = meaningOf(title);
    return kind !== 'unknown' && letter !== 'time';
  };
  if (header.titles.length > width && header.titles.every(isSure)) return;
  const cause = `the words of the header cannot be matched to the ${width} cells of the rows`;
  const advice = 'Set the titles apart with commas or two spaces, or name them in order with --columns.';
  throw source.error(cause, lines[header.index]?.line, advice);
}

function topOf(from: RowSource, layout: Layout, isNamed: boolean): Top {
  const { lines, isSpaced } = from;
  const { header, sample } = layout;
  if (header) {
    if (!isNamed) checkHeaderFits(layout, from);
    const isUsable = header.fits || !isSpaced || !isNamed;
    const own = { line: lines[header.index] as Line, titles: header.titles };
    return { start: header.index + 1, header: isUsable ? own : undefined };
  }
  // Without a header that is understood, the row above the first number is taken for one.
  const isSetting = ({ text = '' }: Line): boolean =>
    /^\D*[:=]\s*\d+\D*$|^\s*\d+ (task|job|process)|^\s*\w*(tasks|jobs|count)\s+\d+\s*$/i.test(text) &&
    !/\d\D+\d/.test(text);
  const first = lines.findIndex((line) => !line.comment && numbersIn(line) > 0 && !isSetting(line));
  const start = first < 0 ? 1 : first;
  const line = lines[start - 1];
  const isHeader =
    line && !line.comment && !isSetting(line) && (!isNamed || widthOf(line) === widestOf(sample));
  return { start, header: isHeader ? { line, titles: line.cells } : undefined };
}

/** In aligned text, a short row may lack a cell in its middle, which would move the later ones. */
function isShifted({ cells, text = '' }: Line, { line, titles }: NonNullable<Top['header']>): boolean {
  const nextTitle = line.text?.lastIndexOf(titles[cells.length] ?? '\n') ?? -1;
  const lastCell = text.trimEnd().lastIndexOf(cells.at(-1) ?? '');
  return nextTitle > 0 && /\S(\s{2,}|\t)\S/.test(text) && lastCell >= nextTitle;
}

/** Without a header, the cells that most rows have are the columns. */
function columnCount(rows: Line[], { header }: Top, { source, raggedAdvice }: RowSource): number {
  const usual = header?.titles.length ?? rows.map(widthOf).sort((a, b) => a - b)[(rows.length - 1) >> 1];
  const count = Math.max(source.options.columns?.length ?? 0, usual ?? 0);
  checkGridSize(source, rows, count);
  const ragged = rows.find((row) => widthOf(row) > count);
  if (!ragged) return count;
  const cause = `has ${widthOf(ragged)} cells, but there are ${count} columns`;
  throw source.error(cause, ragged.line, raggedAdvice);
}

/** A header that comes again may only start a page, but after a gap or a title it starts another set. */
function checkOneSet(body: Line[], header: string | undefined, { source }: RowSource): void {
  const again = body.find(({ cells, line }, index) => {
    const before = body[index - 1];
    return before && cells.join() === header && (line > before.line + 1 || numbersIn(before) < 2);
  });
  const advice = 'Keep one set in a file, under one header.';
  if (again) throw source.error('has the header again, so a second set may begin here', again.line, advice);
}

function gridOf(from: RowSource, layout: Layout): Grid {
  const { source, format, table, usualMark, lines, isSpaced = false } = from;
  const { columns } = source.options;
  if (lines.length === 0) throw source.error('is empty', undefined, `The usual header is ${USUAL_HEADERS}.`);
  const top = topOf(from, layout, columns !== undefined);
  const { start, header } = top;
  const first = lines[start];
  const headerLine = (header?.line ?? first)?.line ?? 1;
  if (!header && !columns) {
    const advice = `Add a header such as ${USUAL_HEADERS}, or name the columns in their order: --columns ${USUAL_HEADER.tasks}`;
    throw source.error('has no header, so the meaning of its columns is ambiguous', headerLine, advice);
  }
  const titles = header?.titles ?? [];
  checkGridSize(source, [{ line: headerLine }], titles.length);

  const written = titles.map((title, index) => (title ? parseHeader(title) : untitled(index)));
  const united = header && first ? withUnits(written, first, isSpaced, source) : null;
  const repeated = header?.line.cells.join();
  checkOneSet(lines.slice(start), repeated, from);
  const body = {
    rows: lines.slice(united ? start + 1 : start).filter(({ cells }) => cells.join() !== repeated),
    header: !header ? 'none' : header.line.comment ? 'commented' : 'plain',
    firstIsName: claimOf(columns?.[0] ?? titles[0] ?? '') === 'name',
  } as const;
  const { rows, skipped } = withoutClutter(body, source);
  for (const line of lines.slice(0, start))
    if (line !== header?.line && !line.comment && numbersIn(line) > 1)
      skipped.push(`line ${line.line}, above the header`);

  const length = columnCount(rows, top, from);
  const shifted = isSpaced && header && rows.find((row) => isShifted(row, header));
  if (shifted)
    throw source.error(
      'seems to leave out a cell before its last',
      shifted.line,
      'Write - in an empty cell.',
    );
  const over = header && !isSpaced ? lines[start - 2] : undefined;
  const fits = over?.cells.length === titles.length;
  const titled = united ?? (fits ? withUnits(written, over, false, source) : null) ?? written;
  const headers = Array.from({ length }, (_, index) => titled[index] ?? untitled(index));
  const grid = nameColumns({ source, format, table, usualMark, headers, headerLine, rows, skipped }, columns);
  const taken = new Set([header?.line, ...rows]);
  const others = lines.filter((line) => !taken.has(line)).slice(0, MOST_TITLE_ROWS);
  const notes = others.map(({ text, cells }) => (text ?? cells.join(' ')).slice(0, LONGEST_NOTE));
  return { ...grid, headers: withNotedAnchor(withNotedUnits(grid.headers, notes), notes) };
}

export function rowCandidate(rows: RowSource): Candidate {
  let [from, layout] = [rows, findLayout(rows.lines, rows.isSpaced)];
  const turned = rows.source.options.columns || layout.header?.isWhole ? undefined : transposed(rows.lines);
  if (turned) [from, layout] = [{ ...rows, lines: turned, isSpaced: false }, findLayout(turned)];
  const { index = 0, titles = from.lines[0]?.cells ?? [] } = layout.header ?? {};
  const cellsUnder = (at: number): string[] =>
    from.lines.slice(index + 1).map(({ cells }) => cells[at] ?? '');
  return {
    name: rows.table,
    line: from.lines[index]?.line,
    likeness: likenessOf(layout.header?.titles ?? [], layout.sample.length > 0),
    columns: () => titles.slice(0, MOST_COLUMNS).map((title, at) => [title, cellsUnder(at)]),
    open: () => gridOf(from, layout),
  };
}
