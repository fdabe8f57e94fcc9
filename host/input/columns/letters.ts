// Settles what a single letter stands for, from the other columns and from its own numbers.
import { countsUp, isEmpty, isSet } from '../cells/cell.ts';
import { hasStrongKeyword, type Role } from '../cells/vocabulary.ts';
import type { Column } from './column.ts';

/** Refuses columns that could be any of some things. */
type Undecided = (columns: Column[], choices: string[]) => never;

/** Whether no value is below that of `work` in its row, as far as the units allow a comparison. */
function covers({ unit, numbers }: Column, work: Column | undefined): boolean {
  return (
    !work || unit !== work.unit || numbers.every((value, row) => !(value < (work.numbers[row] as number)))
  );
}

/** 1, 2, 3 in any order are numbers of tasks or priorities, unless they make sense as periods. */
function isRanking(column: Column, work: Column): boolean {
  const load = column.numbers.reduce((sum, period, row) => sum + (work.numbers[row] as number) / period, 0);
  return column.isRanking && (work.unit !== undefined || !(load <= 1));
}

/** As T does beside the inter-arrival times of the sporadic tasks. */
const fillsGapsOf = (other: Column | undefined, { cells }: Column): boolean =>
  cells.every((cell, row) => isEmpty(cell) !== isEmpty(other?.cells[row] ?? cell));

const hasFigures = ({ isText, isBlank }: Column): boolean => !isText && !isBlank;
const isAlsoPeriod = ({ header: { title, words } }: Column): boolean =>
  hasStrongKeyword(words, 'period') || /\b[TP]i? ?[=/] ?Di?\b|\bDi? ?= ?[TP]i?\b/.test(title);

function periodAmong(both: Column[], work: Column, deadline: Column | undefined): Column | undefined {
  const tests: ((column: Column) => boolean)[] = [
    ({ unit }) => unit !== undefined,
    (column) => !isRanking(column, work),
    (column) => covers(column, work),
    ({ cells }) => cells.join() === deadline?.cells.join(),
  ];
  return tests.map((test) => both.filter(test)).find(({ length }) => length === 1)?.[0];
}

export function settleLetters(columns: Column[], wantsJobs: boolean, undecided: Undecided): void {
  const holders = (...roles: Role[]): Column[] => columns.filter(({ role }) => role && roles.includes(role));
  const holder = (...roles: Role[]): Column | undefined => holders(...roles)[0];
  /** Columns that are still only one of these letters. */
  const open = (...letters: string[]): Column[] =>
    columns.filter(({ meaning }) => meaning.kind === 'letter' && letters.includes(meaning.letter as string));
  const timed = (...letters: string[]): Column[] => open(...letters).filter(hasFigures);
  const isNumbered = (column?: Column): column is Column => column?.index === 0 && !holder('name');

  function fill(role: Role, letter: string): void {
    // A best or a usual case leaves the place of the worst open.
    const isHeld = (...roles: Role[]): boolean =>
      holders(...roles).some(({ meaning: { extreme = 'most' } }) => extreme === 'most');
    if ((letter === 'c' && !isHeld('wcet')) || !isHeld(role, 'remaining'))
      for (const column of open(letter)) if (!column.isText) column.become(role);
  }

  /** Where both are there, D is relative and d absolute. */
  function tellDeadlinesApart(): void {
    const deadlines = holders('deadline').filter(({ meaning }) => meaning.letter === 'd' && !meaning.anchor);
    const isCapital = ({ header }: Column): boolean => header.title.includes('D');
    if (deadlines.length !== 2 || deadlines.filter(isCapital).length !== 1) return;
    for (const column of deadlines) column.meaning.anchor = isCapital(column) ? 'relative' : 'absolute';
  }

  /** Books that write a job's release as r or a keep d for its absolute deadline, and D for the relative one. */
  function doubtCapitalDeadline(): void {
    const [[deadline, other], release] = [holders('deadline'), holder('offset')];
    if (!deadline || other || !release?.cells.some(isSet) || holder('period', 'rate')) return;
    const isWritten = ({ meaning, header, isGiven }: Column, letter: RegExp): boolean =>
      meaning.letter !== undefined && !meaning.anchor && !isGiven && letter.test(header.title);
    if (isWritten(deadline, /^\W*D/) && isWritten(release, /^\W*[ar]/))
      undecided([deadline], ['relative_deadline', 'absolute_deadline']);
  }

  /** A lone T or P beside the work is the period, unless the rest is a table of jobs that it does not fit. */
  function settleAlone(column: Column, work: Column): void {
    const [isP, isFirst] = [column.meaning.letter === 'p', Boolean(isNumbered(column))];
    const ranks = isRanking(column, work);
    const isJobs = wantsJobs || holder('offset') !== undefined || timed('a', 'r').length > 0;
    if (!holder('deadline') || (!ranks && (!isP || covers(column, work)))) column.become('period');
    else if (!ranks || !isJobs || !(isP || isFirst))
      undecided([column], ['period', isFirst ? 'name' : 'priority']);
    else if (isFirst) column.become('name');
  }

  function settlePeriod(): void {
    const [[t], [p]] = [timed('t'), timed('p')];
    const [lone, work, deadline] = [t ?? p, holder('wcet', 'remaining'), holder('deadline')];
    if (holder('period', 'rate')) {
      if (work && lone && fillsGapsOf(holder('period'), lone)) lone.become('period');
      if (!work && t && p) undecided([t, p], ['wcet']);
      if (!work && lone?.index !== 0) lone?.become('wcet');
      for (const column of [t, p]) if (isNumbered(column) && column.isRanking) column.become('name');
    } else if (!work) {
      // In a table of jobs, p is the processing time, and so is a small t.
      if (t && p) undecided([t, p], ['wcet', 'period']);
      if (t && !t.header.title.includes('t')) undecided([t], ['period', 'wcet']);
      if (lone && deadline && covers(lone, deadline)) undecided([lone], ['period', 'wcet']);
      lone?.become(deadline ? 'wcet' : 'period');
    } else if (t && p) {
      const period = periodAmong([t, p], work, deadline) ?? undecided([t, p], ['period']);
      period.become('period');
      const other = period === t ? p : t;
      if (isNumbered(other) && (other === t || countsUp(other.cells))) other.become('name');
    } else if (lone) settleAlone(lone, work);
    // "Period = Deadline" is both.
    if (!holder('period', 'rate')) holders('deadline').find(isAlsoPeriod)?.become('period');
    // Without rows, there is nothing to go by but custom.
    if (columns[0]?.cells.length === 0) fill('period', 't');
  }

  /** Beside C and T, a capital R is as often the response time, which is never below the work. */
  function settleRelease(): void {
    const zeros = timed('s', 'time').filter(({ cells }) => !cells.some(isSet));
    const [column] = holder('offset') ? [] : [...timed('a'), ...timed('r'), ...zeros];
    const isR =
      column?.meaning.letter === 'r' && column.header.title.includes('R') && column.cells.some(isSet);
    if (isR && holder('period', 'rate') && covers(column, holder('wcet', 'remaining')))
      undecided([column], ['offset', 'response time']);
    column?.become('offset');
  }

  for (const column of open(...'tpjin')) if (column.isText && !holder('name')) column.become('name');
  for (const column of open('d', 'o')) column.become(column.meaning.letter === 'd' ? 'deadline' : 'offset');
  for (const letter of ['c', 'e', 'time', 'q', 'b', 'w']) fill('wcet', letter);
  tellDeadlinesApart();
  settlePeriod();
  settleRelease();
  doubtCapitalDeadline();
  for (const column of open('j')) if (isNumbered(column) && countsUp(column.cells)) column.become('name');
  for (const column of open('p')) column.setAside('priority');
  for (const column of holder('period', 'rate') ? timed('j', 'b') : [])
    column.become(column.meaning.letter === 'j' ? 'jitter' : 'blocking');
}
