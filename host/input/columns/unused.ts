// The rule for a column that is not used: if it could change the verdict, the file is refused.
import { quoted, shortList } from '../../base/text.ts';
import { isNumeric, isSet, varies } from '../cells/cell.ts';
import { namesUnit } from '../cells/quantity.ts';
import { concernOf, isToStart } from '../cells/title-meaning.ts';
import { isDelayRole, isTimeRole, SHARES, UNMODELLED } from '../cells/vocabulary.ts';
import type { Grid } from '../table/grid.ts';
import { type Columns, worstOf } from './assign-roles.ts';
import type { Column } from './column.ts';

/** Priority, utilisation, weight, response, finish, and the numbers of the rows. */
const HARMLESS_LETTERS = /^[puwrfin]$/;

/** Whether numbers of no known meaning have a unit of time, or are of the size of the times beside them. */
function couldBeTimes(column: Column, columns: Columns): boolean {
  const { header, meaning, numbers, unit } = column;
  if (column.isText || !column.cells.some(isNumeric) || HARMLESS_LETTERS.test(meaning.letter ?? ''))
    return false;
  if (unit) return header.foreignUnit !== undefined || namesUnit(unit);
  const isTimed = header.words.some((word) => /^(time|at|t|timestamp|delay|latency)$/.test(word));
  if (!isTimed && column.isRanking && (numbers.length > 2 || column.index === 0)) return false;
  const times = columns.used().flatMap(([role, other]) => (isTimeRole(role) ? other.numbers : []));
  const longest = times.reduce((most, time) => Math.max(most, time || 0), 0);
  const most = (isTimed || numbers.includes(0) ? 1000 : 2) * longest;
  return columns.has('rate') || !numbers.some((value) => value > most);
}

/** Whether a second column for a time could make a task harder to schedule than the one that is used does. */
function couldBeHarder(column: Column, used: Column, isPeriodic: boolean): boolean {
  const { role = 'wcet', anchor, extreme, exact } = column.meaning;
  const isMilder = extreme !== undefined && extreme !== worstOf(role) && !(role === 'offset' && isPeriodic);
  if (isMilder || (role === 'deadline' && anchor !== used.meaning.anchor)) return false;
  if (!exact || column.unit !== used.unit) return true;
  return column.numbers.some((value, row) => {
    const excess = (value - (used.numbers[row] as number)) * (worstOf(role) === 'most' ? 1 : -1);
    return role === 'offset' && isPeriodic ? Math.abs(excess) > 0 : !Number.isNaN(value) && !(excess <= 0);
  });
}

/** What such a column could mean that no role of ours would read rightly, and what to write instead. */
function misfitOf({ header, meaning, cells, isText }: Column, columns: Columns): string[] {
  const { kind, role } = meaning;
  const said = header.words.join(' ');
  if (kind === 'sets' && varies(cells)) return ['could tell several sets apart', 'Keep one set in a file'];
  if (/^(is )?(disabled|inactive|suspended|done)$/.test(said) && !columns.has('active'))
    return ['could change what is to run', 'Give a column "active" instead'];
  const isSnapshot = !columns.has('remaining') && !columns.has('offset') && !columns.isPeriodic;
  if (isSnapshot && /^(time )?(executed|consumed|spent)( time)?$/.test(said))
    return ['could change what is to run', 'Give a column "remaining" instead'];
  if (kind !== 'doubt' || isText) return [];
  if (!role && cells.some((cell) => cell !== '' && Number(cell) !== 1))
    return ['could say how many tasks a row stands for', 'Give each task a row of its own'];
  if (!isTimeRole(role) || columns.has(role)) return [];
  const instead = `Write the ${role} itself in its place`;
  if (header.words.some((word) => SHARES.includes(word)) || /^D ?\/ ?[TP]$/.test(header.title))
    return ['is a share, not a time', instead];
  return isToStart(header.words) ? ['is the latest start, not the latest end', instead] : [];
}

/** Before any row is read, since such a column may be the very one that seems to be missing. */
export function refuseDoubts(columns: Columns): void {
  for (const column of columns.unused().filter(({ isGiven, cells }) => !isGiven && cells.some(isSet))) {
    const { kind, role } = column.meaning;
    const [cause, instead] = misfitOf(column, columns);
    if (cause) {
      const advice = `${instead}, or leave the column out: ${columns.option([column], () => '-')}`;
      columns.fail(`${quoted(column.header.title)} ${cause}`, advice);
    }
    const isMissing = kind === 'doubt' && isTimeRole(role) && !column.isText && !columns.has(role);
    const isStrange = ['letter', 'unknown'].includes(kind) || (kind === 'doubt' && role !== undefined);
    if (!isMissing && !(isStrange && couldBeTimes(column, columns))) continue;
    const start = columns.has('offset') ? 'jitter' : columns.isPeriodic ? 'offset' : 'arrival';
    const likeliest = columns.has('deadline') || column.numbers.includes(0) ? start : 'deadline';
    columns.undecided([column], [isMissing ? role : likeliest, 'something else']);
  }
}

export function judgeUnused(columns: Columns, { source, headerLine }: Grid): void {
  const unknown: string[] = [];
  for (const column of columns.unused().filter(({ isGiven, isBlank }) => !isGiven && !isBlank)) {
    const { header, meaning, cells, role } = column;
    const [used] = isTimeRole(role) ? columns.of(role) : [];
    const aside = UNMODELLED[meaning.unmodelled ?? ''];
    const why = used
      ? couldBeHarder(column, used, columns.isPeriodic) && `it differs from ${quoted(used.header.title)}`
      : (aside || isDelayRole(meaning.role)) && concernOf(header, cells);
    if (why) source.leaveOut(header.title, why, headerLine);
    else if (aside?.isHarmless && aside.matters(cells))
      source.warn(`the column ${quoted(header.title)} is ignored: ${aside.consequence}`, headerLine);
    else if (!aside && !role && meaning.kind !== 'other' && cells.some(isSet)) unknown.push(header.title);
  }
  if (unknown.length > 0) source.warn(`ignored columns: ${shortList(unknown.map(quoted))}`, headerLine);
}
