// Tasks in brackets: `(2, 7, 7)`, `T1 = (2, 7)`, C initialisers and the lists of other languages.
import { isNumeric } from '../cells/cell.ts';
import { SPORADIC } from '../cells/remarks.ts';
import { claimOf, concernOf, describesTasks } from '../cells/title-meaning.ts';
import { MOST_COLUMNS, MOST_TABLES, MOST_TITLE_ROWS } from '../file/limits.ts';
import type { TextFile } from '../file/text-file.ts';
import { type Candidate, type Grid, likenessOf } from '../table/grid.ts';
import { headersOf, recordGrid, type TaskRecord } from '../table/grid-from-records.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import { type Line, numbersIn, widestOf } from '../table/row.ts';
import { turned } from '../table/transpose.ts';
import type { Group, Outside } from './brackets.ts';
import { bareValue, KEYED, labelOf, outsideLines, scan, valuesIn } from './brackets.ts';

/** `<2, 9, 7>` */
const ANGLED = /[<⟨]([^<>⟨⟩(),\n]{1,100},[^<>⟨⟩()\n]{0,200}\d ?)[>⟩]/g;
const CONDITION = /^#(if|ifn?def|elif|else)\b/;
const MACRO = /^[A-Z][A-Z\d]*_[A-Z\d_]+$/;

function recordsOf(rows: Line[]): TaskRecord[] {
  return rows.map(({ line, label, cells, callee = '' }) => ({
    line,
    label,
    fields: [...cells, ...(SPORADIC.test(callee) ? [`call=${callee}`] : [])].map((cell, index) => {
      const [, key, value] = KEYED.exec(cell) ?? [];
      const place = index === 0 && !isNumeric(cell) ? 'name' : `column ${index + 1}`;
      // The C1 of (C1 = 2, T1 = 9) is a C.
      return { path: [key?.replace(/^(\p{L})_?\d+$/u, '$1') ?? place], text: bareValue(value ?? cell) };
    }),
  }));
}

const keysOf = ({ cells }: Line): string[] =>
  cells.slice(0, MOST_COLUMNS).flatMap((cell) => KEYED.exec(cell)?.[1] ?? []);

/** Calls of another function than that of the tasks, which has their keys or else is called most, stand around them. */
function neighboursIn(rows: Line[]): Line[] {
  const counts = new Map<string | undefined, number>();
  for (const { callee } of rows) counts.set(callee, (counts.get(callee) ?? 0) + 1);
  const isKeyed = (row: Line): boolean => describesTasks(keysOf(row));
  const [callee, count = 0] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
  const usual = rows.find(isKeyed) ?? (count > 1 ? { callee } : undefined);
  return rows.filter((row) => usual && row.callee && row.callee !== usual.callee && !isKeyed(row));
}

function checkNeighbour(call: Line, task: Line | undefined, { leaveOut }: TextFile): void {
  const { callee = '', cells, line } = call;
  const isLikeTask = /task|thread|job|periodic|sporadic/i.test(callee) || cells.length === task?.cells.length;
  const concerns = [callee.replace(/^(set|add)_?/i, ''), ...keysOf(call)].map((key) => concernOf(key, cells));
  const why = isLikeTask && valuesIn(cells) > 1 ? 'that call may add a task' : concerns.find(Boolean);
  if (why) leaveOut(callee, why, line);
}

function rowsOf({ rows }: Group): Line[] {
  // A C array often ends in a row of zeros.
  const isClosed = rows.at(-1)?.cells.every((cell) => /^(0|NULL|nullptr|)$/.test(cell));
  const tasks = isClosed ? rows.slice(0, -1) : rows;
  // What stands before each bracket is a name only if it differs: `T1 = (2, 7)`, but not `Task(2, 7)`.
  const labels = tasks.flatMap(({ label }) => label ?? []);
  return new Set(labels).size === labels.length ? tasks : tasks.map((row) => ({ ...row, label: undefined }));
}

/** `C = [2, 3]` and `T = [9, 12]` are columns, and not two tasks. */
function byColumn(rows: Line[]): Line[] | undefined {
  const columns = rows.slice(0, MOST_COLUMNS).filter(({ label }) => label);
  const labels = columns.map(({ label }) => label as string);
  const areNames = labels.includes('A') && labels.includes('B');
  if (areNames || labels.some((label) => /\d/.test(label)) || !describesTasks(labels)) return undefined;
  return turned(columns.map(({ line, label = '', cells }) => ({ line, cells: [label, ...cells] })));
}

/** Which rows an `#if` among them leaves in depends on how the file is compiled. */
function checkUnconditional({ line, opener, rows }: Group, notes: Line[], { error }: TextFile): void {
  const [from, to] = [opener ? line : (rows[0]?.line ?? 0), rows.at(-1)?.line ?? 0];
  const condition = notes.find(({ line, text = '' }) => line > from && line < to && CONDITION.test(text));
  const cause = 'makes rows depend on a condition, and the preprocessor is not run';
  if (condition) throw error(cause, condition.line, 'Keep only the rows that count.');
}

function candidateOf(list: Group, outside: Outside[], source: TextFile): Candidate {
  const { opener, line } = list;
  const rows = rowsOf(list);
  const sporadic = rows.every(({ callee = '' }) => SPORADIC.test(callee)) ? rows[0]?.callee : undefined;
  const about = { source, format: 'tuples', table: labelOf(list.lead) ?? sporadic };
  const lines = byColumn(rows);
  const unnamed = { ...source, options: { ...source.options, columns: undefined } };
  if (lines) return rowCandidate({ ...about, source: unnamed, lines, usualMark: '.' });
  if (rows.some(({ cells }) => cells.filter((cell) => KEYED.test(cell)).length > 1)) {
    const records = recordsOf(rows);
    const open = (): Grid => recordGrid(records, { ...about, skipped: [] });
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
  const candidate = rowCandidate({ ...about, lines: [...above, ...rows], usualMark: '.' });

  const open = (): Grid => {
    const refuse = (row: Line | undefined, cause: string): void => {
      if (row) throw source.error(cause, row.line);
    };
    // Neither may pass for a title or a comment.
    const isMacros = ({ cells }: Line): boolean =>
      opener === '{' || cells.filter((cell) => MACRO.test(cell)).length > 1;
    refuse(rows.slice(0, Math.max(0, first)).find(isMacros), 'has no numbers, and macros are not expanded');
    const stray = opener ? undefined : outside.find((row) => row.line > firstLine && numbersIn(row) > 1);
    refuse(stray, 'has numbers outside the brackets that the other rows have');
    const grid = candidate.open();
    // Books write (period, work, deadline) for (0, period, work, deadline).
    const [width, lead] = [widestOf(grid.rows), grid.headers.map(claimOf).find((claim) => claim !== 'name')];
    const short = grid.rows.find(({ cells }) => cells.filter(Boolean).length < width);
    if (lead === 'offset' || lead === 'o')
      refuse(short, 'is shorter than the other tuples, and may leave out its offset or its last value');
    return grid;
  };
  return { ...candidate, line: firstLine, open };
}

export function tupleCandidates(source: TextFile): Candidate[] {
  const { lists, notes } = scan({ ...source, text: source.text.replace(ANGLED, '($1)') });
  const outside = [...outsideLines(source), ...notes].sort((a, b) => a.line - b.line);
  const filled = lists.filter(({ rows }) => rows.some(({ cells }) => valuesIn(cells) > 1));
  // One past the limit is enough to have the file refused.
  return filled.slice(0, MOST_TABLES + 1).map((list) => {
    const calls = new Set(neighboursIn(list.rows));
    const rows = list.rows.filter((row) => !calls.has(row));
    const candidate = candidateOf({ ...list, rows }, outside, source);
    const open = (): Grid => {
      checkUnconditional(list, notes, source);
      for (const call of calls) checkNeighbour(call, rows[0], source);
      const grid = candidate.open();
      for (const { line } of calls) grid.skipped.push(`the call on line ${line}`);
      return grid;
    };
    return { ...candidate, open };
  });
}
