// Settles what a single letter stands for, from the other columns and from its own numbers.
import { countsUp, isNumeric, isSet, roughValue } from '../cells/cell.ts';
import type { Header } from '../cells/title-words.ts';
import { hasStrongKeyword, type Role, type Unmodelled } from '../cells/vocabulary.ts';
import type { Column } from './column.ts';

/** Refuses columns that could be any of some things. */
type Undecided = (columns: Column[], choices: string[]) => never;

const ASIDE: Record<string, Unmodelled> = { j: 'jitter', b: 'blocking', p: 'priority' };

function numbersOf({ cells }: Column): number[] {
  return cells.map(roughValue);
}

const hasUnit = ({ header, cells }: Column): boolean =>
  header.unit !== undefined || /\p{L}$/u.test(cells[0] ?? '');
const unitOf = ({ header, cells }: Column): string =>
  header.unit ?? cells[0]?.replace(/[^\p{L}]/gu, '') ?? '';

/** Whether no value is below that of `work` in its row, as far as the units allow a comparison. */
function covers(column: Column, work: Column | undefined): boolean {
  if (!work || unitOf(column) !== unitOf(work)) return true;
  const wcets = numbersOf(work);
  return numbersOf(column).every((value, row) => !(value < (wcets[row] as number)));
}

/** 1, 2, 3 in any order are numbers of tasks or priorities, unless they make sense as periods. */
function isRanking(column: Column, work: Column | undefined): boolean {
  const sorted = numbersOf(column).sort((a, b) => a - b);
  if (sorted.length < 2 || hasUnit(column) || !countsUp(sorted.map(String))) return false;
  const wcets = work ? numbersOf(work) : [];
  return (
    !work ||
    hasUnit(work) ||
    !(numbersOf(column).reduce((load, period, row) => load + (wcets[row] as number) / period, 0) <= 1)
  );
}

/** The first release is nearly always at 0. So is the first of a ranking, and half of all flags. */
function startsAtZero(column: Column): boolean {
  if (column.header.words.includes('value')) return false;
  const numbers = numbersOf(column);
  return numbers.includes(0) && numbers.some((value) => value > 1) && !isRanking(column, undefined);
}

const isAlsoPeriod = ({ title, words }: Header): boolean =>
  hasStrongKeyword(words, 'period') || /\b[TP]i? ?[=/] ?Di?\b|\bDi? ?= ?[TP]i?\b/.test(title);

export class Letters {
  readonly #columns: Column[];
  readonly #undecided: Undecided;
  readonly #wantsJobs: boolean;

  constructor(columns: Column[], wantsJobs: boolean, undecided: Undecided) {
    this.#columns = columns;
    this.#wantsJobs = wantsJobs;
    this.#undecided = undecided;
  }

  settle(): void {
    for (const column of this.#open('tpjin'))
      if (column.isText && !this.#holder('name')) column.become('name');
    for (const column of this.#open('d')) column.become('deadline');
    for (const column of this.#open('o')) column.become('offset');
    for (const letter of ['c', 'e', 'time', 'q', 'b', 'w']) this.#fill('wcet', letter);
    this.#tellDeadlinesApart();
    this.#settlePeriod();
    this.#settleRelease();
    this.#doubtCapitalDeadline();
    this.#doubtStrangers();
    this.#doubtStrangeTimes();
    for (const column of this.#open('j'))
      if (column.index === 0 && !this.#holder('name') && countsUp(column.cells)) column.become('name');
    for (const column of this.#open('jbp'))
      column.setAside(ASIDE[column.meaning.letter as string] as Unmodelled);
  }

  #holder(...roles: Role[]): Column | undefined {
    return this.#columns.find(({ role }) => role !== undefined && roles.includes(role));
  }

  /** Columns that are still only one of these letters. */
  #open(letters: string): Column[] {
    const wanted = letters === 'time' ? [letters] : [...letters];
    return this.#columns.filter(
      ({ meaning }) => meaning.kind === 'letter' && wanted.includes(meaning.letter as string),
    );
  }

  #timed(letter: string): Column[] {
    return this.#open(letter).filter(({ isText, isBlank }) => !isText && !isBlank);
  }

  #fill(role: Role, letter: string): void {
    // A best or a usual case leaves the place of the worst open.
    const isHeld = (...roles: Role[]): boolean =>
      this.#columns.some(
        ({ role: own, meaning: { extreme = 'most' } }) => own && roles.includes(own) && extreme === 'most',
      );
    if ((letter === 'c' && !isHeld('wcet')) || !isHeld(role, 'remaining'))
      for (const column of this.#open(letter)) if (!column.isText) column.become(role);
  }

  /** Where both are there, D is relative and d absolute. */
  #tellDeadlinesApart(): void {
    const deadlines = this.#columns.filter(
      ({ role, meaning }) => role === 'deadline' && meaning.letter === 'd' && !meaning.anchor,
    );
    const isCapital = ({ header }: Column): boolean => header.title.includes('D');
    if (deadlines.length !== 2 || deadlines.filter(isCapital).length !== 1) return;
    for (const column of deadlines) column.meaning.anchor = isCapital(column) ? 'relative' : 'absolute';
  }

  /** Books that write a job's release as r or a keep d for its absolute deadline, and D for the relative one. */
  #doubtCapitalDeadline(): void {
    const [deadline, other] = this.#columns.filter(({ role }) => role === 'deadline');
    const release = this.#holder('offset');
    if (!deadline || other || !release?.cells.some(isSet) || this.#holder('period', 'rate')) return;
    const isWritten = ({ meaning, header, isGiven }: Column, letter: RegExp): boolean =>
      meaning.letter !== undefined && !meaning.anchor && !isGiven && letter.test(header.title);
    if (isWritten(deadline, /^\W*D/) && isWritten(release, /^\W*[ar]/))
      this.#undecided([deadline], ['relative_deadline', 'absolute_deadline']);
  }

  #settlePeriod(): void {
    const [[t], [p]] = [this.#timed('t'), this.#timed('p')];
    const work = this.#holder('wcet', 'remaining');
    const isNumbered = (column: Column | undefined): column is Column =>
      column?.index === 0 && !this.#holder('name');
    if (this.#holder('period', 'rate')) {
      if (!work && t && p) this.#undecided([t, p], ['wcet']);
      if (!work && (t ?? p)?.index !== 0) (t ?? p)?.become('wcet');
      for (const column of [t, p])
        if (isNumbered(column) && isRanking(column, undefined)) column.become('name');
    } else if (!work) {
      // In a table of jobs, p is the processing time, and so is a small t.
      if (t && p) this.#undecided([t, p], ['wcet', 'period']);
      if (t && !t.header.title.includes('t')) this.#undecided([t], ['period', 'wcet']);
      const [lone, deadline] = [t ?? p, this.#holder('deadline')];
      if (lone && deadline && covers(lone, deadline)) this.#undecided([lone], ['period', 'wcet']);
      lone?.become(deadline ? 'wcet' : 'period');
    } else if (t && p) {
      const period = this.#periodAmong([t, p], work);
      period.become('period');
      const other = period === t ? p : t;
      if (isNumbered(other) && (other === t || countsUp(other.cells))) other.become('name');
    } else if (t ?? p) this.#settleAlone((t ?? p) as Column, work, isNumbered(t ?? p));
    // "Period = Deadline" is both.
    if (!this.#holder('period', 'rate'))
      this.#columns.find(({ role, header }) => role === 'deadline' && isAlsoPeriod(header))?.become('period');
    // Without rows, there is nothing to go by but custom.
    if (this.#columns[0]?.cells.length === 0) this.#fill('period', 't');
  }

  #periodAmong(both: Column[], work: Column): Column {
    const deadlines = this.#holder('deadline')?.cells.join();
    const tests: ((column: Column) => boolean)[] = [
      hasUnit,
      (column) => !isRanking(column, work),
      (column) => covers(column, work),
      ({ cells }) => cells.join() === deadlines,
    ];
    const settled = tests.map((test) => both.filter(test)).find(({ length }) => length === 1)?.[0];
    return settled ?? this.#undecided(both, ['period']);
  }

  /** A lone T or P beside the work is the period, unless the rest is a table of jobs that it does not fit. */
  #settleAlone(column: Column, work: Column, isFirst: boolean): void {
    const isP = column.meaning.letter === 'p';
    const ranks = isRanking(column, work);
    const isJobs = this.#wantsJobs || this.#holder('offset') !== undefined || this.#timed('ar').length > 0;
    if (!this.#holder('deadline') || (!ranks && (!isP || covers(column, work)))) column.become('period');
    else if (!ranks || !isJobs || !(isP || isFirst))
      this.#undecided([column], ['period', isFirst ? 'name' : 'priority']);
    else if (isFirst) column.become('name');
  }

  /** Without a deadline, an unknown column that lies between the work and the period in every row may be it. */
  #doubtStrangers(): void {
    const [work, period] = [this.#holder('wcet'), this.#holder('period')];
    if (!work || !period || this.#holder('deadline')) return;
    for (const column of this.#columns) {
      const { meaning, header, cells, isGiven } = column;
      const isStranger =
        meaning.kind === 'unknown'
          ? header.words.some((word) => word !== 'value')
          : meaning.kind === 'letter' && !'jbpuinwr'.includes(meaning.letter as string);
      if (
        !isStranger ||
        isGiven ||
        !cells.every(isNumeric) ||
        cells.join() === period.cells.join() ||
        isRanking(column, undefined)
      )
        continue;
      if (covers(column, work) && covers(period, column) && (hasUnit(column) || !hasUnit(period)))
        this.#undecided([column], ['deadline', 'something else']);
    }
  }

  /** An unknown column of times may be the jobs' period or arrival, or the tasks' offset. */
  #doubtStrangeTimes(): void {
    const [period, deadline] = [this.#holder('period'), this.#holder('deadline')];
    const limit = period ?? deadline;
    if (!this.#holder('wcet', 'remaining') || !limit || this.#holder('rate')) return;
    for (const column of this.#columns) {
      const { meaning, header, cells, isGiven } = column;
      if (meaning.kind !== 'unknown' || isGiven || !cells.every(isNumeric) || !cells.some(isSet)) continue;
      const isTime =
        hasUnit(column) || header.words.some((word) => /^(time|at|t|timestamp|created|incoming)$/.test(word));
      if (!period && hasUnit(column) && covers(column, limit))
        this.#undecided([column], ['period', 'something else']);
      const looksReleased = period ? isTime && startsAtZero(column) : isTime || startsAtZero(column);
      if (looksReleased && !this.#holder('offset') && covers(limit, column))
        this.#undecided([column], [period ? 'offset' : 'arrival', 'something else']);
    }
  }

  #settleRelease(): void {
    const isPeriodic = this.#holder('period', 'rate') !== undefined;
    const work = this.#holder('wcet', 'remaining');
    for (const letter of ['a', 'r', 's', 'time']) {
      const [column] = this.#timed(letter);
      if (!column || this.#holder('offset') || (letter === 'time' && isPeriodic)) continue;
      const isZero = !column.cells.some((cell) => /[1-9]/.test(cell));
      // Beside C and T, a capital R is as often the response time, which is never below the work.
      const mayBeResponse =
        letter === 'r' && isPeriodic && column.header.title.includes('R') && covers(column, work);
      if (!isZero && (mayBeResponse || letter === 's' || letter === 'time'))
        this.#undecided(
          [column],
          [isPeriodic ? 'offset' : 'arrival', mayBeResponse ? 'response time' : 'something else'],
        );
      column.become('offset');
    }
  }
}
