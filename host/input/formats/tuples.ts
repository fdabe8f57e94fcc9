// Tasks in brackets: `(2, 7, 7)`, `T1 = (2, 7)`, C initialisers and the lists of other languages.
import { InputError } from '../../base/errors.ts';
import { isNumeric } from '../cells/cell.ts';
import { claimOf, claimsOf, describesTasks } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { MOST_COLUMNS, MOST_TABLES, MOST_TITLE_ROWS } from '../file/limits.ts';
import type { ReadOptions } from '../file/options.ts';
import type { TextFile } from '../file/text-file.ts';
import { type Candidate, type Grid, likenessOf } from '../table/grid.ts';
import { headersOf, recordGrid, type TaskRecord } from '../table/grid-from-records.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import { type Line, numbersIn, widestOf } from '../table/row.ts';
import {
  bareValue,
  type Group,
  KEYED,
  labelOf,
  type Outside,
  outsideLines,
  scan,
  valuesIn,
} from './brackets.ts';

/** `<2, 9, 7>` */
const ANGLED = /[<⟨]([^<>⟨⟩(),\n]{1,100},[^<>⟨⟩()\n]{0,200}\d ?)[>⟩]/g;
const CONDITION = /^#(if|ifn?def|elif|else)\b/;
const MACRO = /^[A-Z][A-Z\d]*_[A-Z\d_]+$/;

function recordsOf(rows: Line[]): TaskRecord[] {
  return rows.map(({ line, label, cells }) => ({
    line,
    label,
    fields: cells.map((cell, index) => {
      const [, key, value] = KEYED.exec(cell) ?? [];
      const place = index === 0 && !isNumeric(cell) ? 'name' : `column ${index + 1}`;
      // The C1 of (C1 = 2, T1 = 9) is a C.
      return { path: [key?.replace(/^(\p{L})_?\d+$/u, '$1') ?? place], text: bareValue(value ?? cell) };
    }),
  }));
}

function rowsOf({ rows }: Group): Line[] {
  // A C array often ends in a row of zeros.
  const tasks = rows.at(-1)?.cells.every((cell) => /^(0|NULL|nullptr|)$/.test(cell))
    ? rows.slice(0, -1)
    : rows;
  // What stands before each bracket is a name only if it differs: `T1 = (2, 7)`, but not `Task(2, 7)`.
  const labels = tasks.flatMap(({ label }) => label ?? []);
  return new Set(labels).size === labels.length ? tasks : tasks.map((row) => ({ ...row, label: undefined }));
}

/** `C = [2, 3]` and `T = [9, 12]` are columns, and not two tasks. */
function byColumn(rows: Line[]): Line[] | undefined {
  const columns = rows.slice(0, MOST_COLUMNS).filter(({ label }) => label);
  const labels = columns.map(({ label }) => label as string);
  const areNames = labels.includes('A') && labels.includes('B');
  if (
    areNames ||
    labels.some((label) => /\d/.test(label)) ||
    !describesTasks(claimsOf(labels.map(parseHeader)))
  )
    return undefined;
  const { line } = columns[0] as Line;
  const cells = Array.from({ length: widestOf(columns) }, (_, row) =>
    columns.map(({ cells }) => cells[row] ?? ''),
  );
  return [labels, ...cells].map((own) => ({ line, cells: own }));
}

/** Which rows an `#if` among them leaves in depends on how the file is compiled. */
function checkUnconditional({ line, opener, rows }: Group, notes: Line[], file: string): void {
  const [from, to] = [opener ? line : (rows[0]?.line ?? 0), rows.at(-1)?.line ?? 0];
  const condition = notes.find(
    (note) => note.line > from && note.line < to && CONDITION.test(note.text ?? ''),
  );
  if (condition)
    throw new InputError('makes rows depend on a condition, and the preprocessor is not run', {
      file,
      line: condition.line,
      advice: 'Keep only the rows that count.',
    });
}

function candidateOf(list: Group, outside: Outside[], source: TextFile, options: ReadOptions): Candidate {
  const { opener, line } = list;
  const about = { source, format: 'tuples', table: labelOf(list.lead) };
  const rows = rowsOf(list);
  const turned = byColumn(rows);
  if (turned)
    return rowCandidate({ ...about, lines: turned, usualMark: '.' }, { ...options, columns: undefined });
  if (rows.some(({ cells }) => cells.filter((cell) => KEYED.test(cell)).length > 1)) {
    const records = recordsOf(rows);
    const open = (): Grid => recordGrid(records, { ...about, skipped: [] }, options.columns);
    return { name: about.table, line, likeness: likenessOf([...headersOf(records).values()], true), open };
  }
  const first = rows.findIndex((row) => numbersIn(row) > 0);
  const firstLine = rows[first]?.line ?? line;
  const isOwn = ({ types }: Outside): boolean =>
    types?.some((type) => list.lead.split(/\W+/).includes(type)) === true;
  const hasOwn = outside.some(isOwn);
  const above = outside
    .filter((row) => row.line <= firstLine && (!hasOwn || !row.types || isOwn(row)))
    .slice(-MOST_TITLE_ROWS / 2);
  const candidate = rowCandidate({ ...about, lines: [...above, ...rows], usualMark: '.' }, options);

  const open = (): Grid => {
    const refuse = (row: Line | undefined, cause: string): void => {
      if (row) throw new InputError(cause, { file: source.file, line: row.line });
    };
    // Neither may pass for a title or a comment.
    const isMacros = ({ cells }: Line): boolean =>
      opener === '{' || cells.filter((cell) => MACRO.test(cell)).length > 1;
    refuse(rows.slice(0, Math.max(0, first)).find(isMacros), 'has no numbers, and macros are not expanded');
    if (!opener)
      refuse(
        outside.find((row) => row.line > firstLine && numbersIn(row) > 1),
        'has numbers outside the brackets that the other rows have',
      );
    const grid = candidate.open();
    // Books write (period, work, deadline) for (0, period, work, deadline).
    const width = widestOf(grid.rows);
    if (
      grid.headers
        .map(claimOf)
        .find((claim) => claim !== 'name')
        ?.match(/^(offset|o)$/)
    )
      refuse(
        grid.rows.find(({ cells }) => cells.filter(Boolean).length < width),
        'is shorter than the other tuples, and may leave out its offset or its last value',
      );
    return grid;
  };
  return { ...candidate, line: firstLine, open };
}

export function tupleCandidates(source: TextFile, options: ReadOptions): Candidate[] {
  const { lists, notes } = scan({ ...source, text: source.text.replace(ANGLED, '($1)') });
  const outside = [...outsideLines(source), ...notes].sort((a, b) => a.line - b.line);
  const filled = lists.filter(({ rows }) => rows.some(({ cells }) => valuesIn(cells) > 1));
  // One past the limit is enough to have the file refused.
  return filled.slice(0, MOST_TABLES + 1).map((list) => {
    const candidate = candidateOf(list, outside, source, options);
    const open = (): Grid => {
      checkUnconditional(list, notes, source.file);
      return candidate.open();
    };
    return { ...candidate, open };
  });
}
