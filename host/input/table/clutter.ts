// What people write among their tasks: comments, counts and notes.
import { quoted } from '../../base/text.ts';
import { isEmpty } from '../cells/cell.ts';
import type { Source } from '../file/source.ts';
import { COMMENT_MARK, type Line, numbersIn, widthOf } from './row.ts';

const MOST_COUNT_LINES = 4;

interface Body {
  rows: Line[];
  header: 'none' | 'plain' | 'commented';
  firstIsName: boolean;
}

/** A row such as `#3,1,5` may be a task of that name, or one that is commented out. */
function withoutComments({ rows, header, firstIsName }: Body, skipped: string[], { warn }: Source): Line[] {
  const isMarked = ({ cells }: Line): boolean => COMMENT_MARK.test(cells[0] ?? '');
  const allMarked = rows.every(isMarked);
  return rows.filter((row) => {
    if (!row.comment && !isMarked(row)) return true;
    if (!row.comment && firstIsName && (allMarked || header !== 'commented')) {
      if (!allMarked)
        warn('it is read as a task; a comment has a space after its mark', row.line, row.cells[0]);
      return true;
    }
    if (numbersIn(row) > 1 && numbersIn(row) * 2 >= widthOf(row))
      skipped.push(`the comment on line ${row.line}`);
    return false;
  });
}

/** Sentences below the table, and the word that ends it. */
function withoutFootnotes(rows: Line[], skipped: string[]): Line[] {
  const isFootnote = ({ cells, text: whole = '' }: Line): boolean => {
    const [text = '', ...others] = /^[\p{L} '’]+\.$/u.test(whole) ? [whole] : cells.filter(Boolean);
    const isSentence = (text.match(/\p{L}{2,}/gu) ?? []).length > 3;
    return others.length === 0 && (isSentence || /^(end|eof)\.?$|^(note|source)s?:/i.test(text));
  };
  const end = rows.findLastIndex((row) => !isFootnote(row)) + 1;
  skipped.push(...rows.slice(end).map(({ line }) => `the note on line ${line}`));
  return rows.slice(0, end);
}

const isLone = (row: Line): boolean => widthOf(row) === 1 && /^\d+$/.test(row.cells[0] ?? '');

/** Programs that read with scanf want the number of tasks first, and often a horizon. */
function withoutCounts(rows: Line[], { header }: Body, skipped: string[], { error, warn }: Source): Line[] {
  const isCount = (row: Line, index: number): boolean => {
    const rest = rows.slice(index + 1);
    if (header === 'plain') return isLone(row) && Number(row.cells[0]) === rest.length;
    const isShorter = rest.length > 1 && rest.every((other) => widthOf(other) > widthOf(row));
    const hasCount = numbersIn(row) === widthOf(row) && row.cells.includes(String(rest.length));
    return isLone(row) || (isShorter && hasCount);
  };
  const start = rows.slice(0, MOST_COUNT_LINES + 1).findIndex((row, index) => !isCount(row, index));
  if (start < 1) return rows;

  const [counts, tasks] = [rows.slice(0, start), rows.slice(start)];
  const another = tasks.slice(0, -1).find(isLone);
  if (another)
    throw error('is another count, so a second set begins here', another.line, 'Keep one set in a file.');
  if (isLone(tasks.at(-1) as Line)) counts.push(tasks.pop() as Line);
  skipped.push(...counts.map(({ line, cells }) => `${quoted(cells.join(' ').trim())} on line ${line}`));
  if (!counts.some(({ cells }) => cells.includes(String(tasks.length))))
    warn(`is not used: it is no count of the rows, of which there are ${tasks.length}`, counts[0]?.line);
  return tasks;
}

/** The rows that are tasks, and in words those others that could be mistaken for one. */
export function withoutClutter(body: Body, source: Source): { rows: Line[]; skipped: string[] } {
  const skipped: string[] = [];
  const filled = withoutComments(body, skipped, source).filter(({ cells }) => !cells.every(isEmpty));
  const rows = withoutFootnotes(filled, skipped);
  return { rows: withoutCounts(rows, body, skipped, source), skipped };
}
