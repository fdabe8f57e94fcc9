// Decides which column of a grid has which role, and refuses where that is open.
import { InputError } from '../../base/errors.ts';
import { quoted, shortList } from '../../base/text.ts';
import { isEmpty, isSet } from '../cells/cell.ts';
import { namesUnit } from '../cells/quantity.ts';
import { type Anchor, type Extreme, isToStart } from '../cells/title-meaning.ts';
import { keyOf } from '../cells/title-words.ts';
import {
  isTimeRole,
  PLACEMENTS,
  type Role,
  SHARES,
  UNMODELLED,
  type Unmodelled,
} from '../cells/vocabulary.ts';
import type { Grid } from '../table/grid.ts';
import { Column } from './column.ts';
import { Letters } from './letters.ts';

/** Of a least and a greatest value, the one that is harder to schedule. */
const WORST: Partial<Record<Role, Extreme>> = {
  wcet: 'most',
  remaining: 'most',
  rate: 'most',
  offset: 'most',
  period: 'least',
  deadline: 'least',
};

const DATE = /^\d{1,4}([-/.])\d\d?\1\d{1,4}$/;

const varies = (cells: string[]): boolean => new Set(cells.filter(Boolean)).size > 1;

/** When a column that is not modelled is worth a warning, if not whenever it is set. */
const MATTERS: Partial<Record<Unmodelled, (cells: string[]) => boolean>> = {
  partition: varies,
  policy: (cells) => cells.some((cell) => isSet(cell) && !/edf|deadline/i.test(cell)),
  fixedStart: (cells) => cells.some((cell) => /\d/.test(cell)),
  type: (cells) => cells.some((cell) => /sporadic|aperiodic/i.test(cell)),
  preemption: (cells) => cells.some(Boolean),
};

/** `Target core` over small numbers, or any title over `cpu0` and `cpu1`. */
function namesProcessors({ cells, meaning, isBlank, header, index }: Column): boolean {
  // A table of a graph's nodes begins with their numbers.
  const isPlacement = meaning.kind === 'unknown' && index > 0 && PLACEMENTS.includes(header.words[0] ?? '');
  const mayBe = !header.unit && ((meaning.kind === 'doubt' && meaning.role === 'processor') || isPlacement);
  const isProcessor = (cell: string): boolean =>
    /^(cpu|core|proc(essor)?|ecu|mcu|hart)([ _-]?\d+|[ _-][a-z])$/i.test(cell) ||
    (mayBe && /^(\p{L}*[ _-]?\d{1,2}|0x[\da-f]+|\[[\d, ]*\])$/iu.test(cell));
  return !isBlank && cells.every((cell) => isEmpty(cell) || isProcessor(cell));
}

/** For a column that is about a time, but whose numbers would be misread if `--columns` named it as that time. */
function whyNoTime({ header: { words, title }, meaning }: Column): string | undefined {
  if (words.some((word) => SHARES.includes(word)) || /^D ?\/ ?[TP]$/.test(title))
    return 'is a share, not a time';
  if (meaning.role === 'deadline' && isToStart(words)) return 'is the latest start, not the latest end';
  return undefined;
}

/** Some headers mean one thing or another according to their cells. */
function reconsider(column: Column): void {
  const { role, cells, header, meaning, isText, isGiven } = column;
  if (isGiven) return;
  if (header.words.join() === 'ready' && cells.every((cell) => /^([01]|\p{L}*)$/u.test(cell)))
    column.become('active');
  else if (role !== 'name' && meaning.kind !== 'letter' && namesProcessors(column))
    column.become('processor');
  else if (isTimeRole(role) && isText && (!meaning.exact || header.words.join() === 'periodic'))
    column.setAside();
  else if (role === 'offset' && header.words.includes('date') && cells.every((cell) => DATE.test(cell)))
    column.setAside();
  else if (role === 'unit' && !cells.some(namesUnit)) column.setAside();
  else if (role === 'processor' && (header.unit || cells.some((cell) => /%|\.\d*[1-9]/.test(cell))))
    column.setAside();
}

export class Columns {
  readonly all: Column[];
  readonly #grid: Grid;
  /** Several for a role only where each row fills one of them. */
  readonly #chosen = new Map<Role, Column[]>();

  constructor(grid: Grid, wantsJobs: boolean) {
    this.#grid = grid;
    this.all = grid.headers.map((_, index) => new Column(grid, index));
    this.all.forEach(reconsider);
    new Letters(this.all, wantsJobs, (columns, choices) => this.#undecided(columns, choices)).settle();

    for (const role of ['period', 'rate'] as const) this.#choose(role);
    // Jobs may stand in a table that has room for periods.
    const hasNone = (role: Role): boolean =>
      this.of(role).every(({ cells }) => cells.length > 0 && !cells.some(isSet));
    if (
      hasNone('period') &&
      hasNone('rate') &&
      this.all.some(({ role }) => role === 'offset') &&
      this.all.some(({ role }) => role === 'deadline')
    )
      this.drop('period', 'rate');
    if (this.has('period') && !this.of('period').some(({ cells }) => cells.some(isEmpty))) this.drop('rate');
    for (const role of ['wcet', 'remaining', 'deadline', 'offset', 'active', 'processor', 'unit'] as const)
      this.#choose(role);
    this.#chooseName(wantsJobs);
    this.#refuseDoubts();
  }

  get isPeriodic(): boolean {
    return this.has('period') || this.has('rate');
  }

  has(role: Role): boolean {
    return this.#chosen.has(role);
  }

  of(role: Role): Column[] {
    return this.#chosen.get(role) ?? [];
  }

  drop(...roles: Role[]): void {
    for (const role of roles) this.#chosen.delete(role);
  }

  /** The columns that are used, in the file's order. */
  used(): [Role, Column][] {
    return [...this.#chosen]
      .flatMap(([role, columns]) => columns.map((column): [Role, Column] => [role, column]))
      .sort(([, a], [, b]) => a.index - b.index);
  }

  /** Those that are not, unless they have neither a title nor a value. */
  unused(): Column[] {
    const used = this.used().map(([, column]) => column);
    return this.all.filter(
      (column) => !used.includes(column) && !(column.isBlank && column.header.words.length === 0),
    );
  }

  fail(cause: string, advice?: string): never {
    throw new InputError(cause, { file: this.#grid.source.file, line: this.#grid.headerLine, advice });
  }

  /** `--columns` as far as the last of `changes`, with those columns named so and the others as they are. */
  option(changes: Map<Column, string>): string {
    const end = Math.max(...[...changes.keys()].map(({ index }) => index)) + 1;
    const nameOf = ({ role, meaning }: Column): string =>
      role &&
      meaning.extreme !== 'typical' &&
      (meaning.extreme ?? WORST[role]) === WORST[role] &&
      (this.of(role).length === 0 || this.of(role).some((column) => column.meaning === meaning))
        ? role
        : '-';
    return `--columns ${this.all
      .slice(0, end)
      .map((column) => changes.get(column) ?? nameOf(column))
      .join(',')
      .replace(/^-/, 'skip')}`;
  }

  #optionWithout(column: Column): string {
    return this.option(new Map([[column, '-']]));
  }

  warnOfUnused(): void {
    const { source, headerLine } = this.#grid;
    const unknown: string[] = [];
    for (const { header, meaning, cells, isGiven, role } of this.unused().filter(({ isBlank }) => !isBlank)) {
      const { unmodelled, kind, anchor } = meaning;
      const title = quoted(header.title);
      const [rival] = role ? this.of(role) : [];
      if (kind === 'unmodelled' && unmodelled) {
        const matters = MATTERS[unmodelled]?.(cells) ?? cells.some(isSet);
        if (matters && (unmodelled !== 'type' || this.isPeriodic))
          source.warn(`the column ${title} is ignored: ${UNMODELLED[unmodelled].consequence}`, headerLine);
      } else if (rival && isTimeRole(role)) {
        const isExplained = anchor !== rival.meaning.anchor || (meaning.extreme && role !== 'offset');
        if (!isExplained && rival.cells.join() !== cells.join())
          source.warn(
            `the column ${title} is ignored: it differs from ${quoted(rival.header.title)}, which is used`,
            headerLine,
          );
      } else if (kind !== 'other' && !role && !isGiven && cells.some(isSet)) unknown.push(title);
    }
    if (unknown.length > 0) source.warn(`ignored columns: ${shortList(unknown)}`, headerLine);
  }

  #undecided(columns: Column[], choices: string[]): never {
    const titles = columns.map(({ header }) => quoted(header.title));
    const [role = ''] = choices;
    if (columns.length > 1) {
      const ways = columns
        .slice(0, 3)
        .map((chosen) =>
          this.option(new Map(columns.map((column) => [column, column === chosen ? role : '-']))),
        );
      this.fail(`${titles.join(' and ')} could each be the ${role}`, `Say which it is: ${ways.join(' or ')}`);
    }
    const way = (name: string): string => this.option(new Map(columns.map((column) => [column, name])));
    const [, other = ''] = choices;
    const things = choices.map((choice) =>
      choice.startsWith('some') ? choice : `the ${choice.replace('_', ' ')}`,
    );
    this.fail(
      `${titles[0]} could be ${things.join(' or ')}`,
      `Say which it is: ${way(role)} or ${way(/^(name|wcet|absolute_deadline)$/.test(other) ? other : '-')}`,
    );
  }

  /** The lower, the better: what the user named, the right kind of deadline, the worst case, the surer word. */
  #demerits({ isGiven, meaning: { role, anchor, extreme, rank } }: Column): number[] {
    const wanted: Anchor = this.isPeriodic ? 'relative' : 'absolute';
    const worst = WORST[role as Role];
    const anchoring = role === 'deadline' && anchor ? (anchor === wanted ? -1 : 1) : 0;
    return [
      Number(!isGiven),
      anchoring,
      Number(extreme !== undefined && extreme !== worst),
      rank,
      Number(extreme !== worst),
    ];
  }

  #choose(role: Role): void {
    const compare = (a: Column, b: Column): number =>
      this.#demerits(a)
        .map((value, index) => value - (this.#demerits(b)[index] as number))
        .find(Boolean) ?? 0;
    const [best, ...others] = this.all.filter((column) => column.role === role).sort(compare);
    if (!best) return;
    const chosen = [best];
    for (const other of others) {
      const isApart =
        !other.isBlank &&
        other.cells.every(
          (cell, row) => isEmpty(cell) || chosen.every(({ cells }) => isEmpty(cells[row] as string)),
        );
      if (isApart && !other.meaning.extreme) chosen.push(other);
      else if (compare(best, other) !== 0) continue;
      else if (best.header.title.toLowerCase() === other.header.title.toLowerCase())
        this.fail(
          `two columns are called ${quoted(best.header.title)}`,
          'Remove one, or name the columns in their order with --columns.',
        );
      else if (
        keyOf(best.header) !== keyOf(other.header) &&
        best.header.words.join() === other.header.words.join()
      )
        continue;
      else if (best.cells.join() !== other.cells.join()) this.#undecided([best, other], [role]);
    }
    this.#chosen.set(role, chosen);
  }

  /** Of "Task ID" and "Job ID", the first that tells the rows apart. */
  #chooseName(wantsJobs: boolean): void {
    const rankOf = ({ isGiven, header: { words }, meaning: { rank } }: Column): number => {
      if (isGiven) return -2;
      if (words.join() === 'id') return wantsJobs ? -1 : rank;
      return rank - (words.includes('task') ? 0.1 : 0);
    };
    const names = this.all.filter(({ role }) => role === 'name').sort((a, b) => rankOf(a) - rankOf(b));
    const isDistinct = ({ cells }: Column): boolean =>
      new Set(cells).size === cells.length && !cells.includes('');
    const distinct = names.find(isDistinct);
    if (distinct ?? names[0])
      this.#chosen.set('name', distinct ? [distinct] : names.slice(0, this.isPeriodic ? 1 : 2));
  }

  /** For a column that says in reverse what another would say, that other. */
  #restatementOf({ header: { words }, cells, isGiven }: Column): string | undefined {
    if (isGiven || !cells.some(isSet)) return undefined;
    const isFlag = cells.every((cell) => !isSet(cell) || /^(1|true|yes|y|x)$/i.test(cell));
    if (/^(is )?(disabled|inactive|suspended|done)$/.test(words.join(' ')) && isFlag && !this.has('active'))
      return 'a column "active"';
    const isSpent = /^(time )?(executed|consumed|spent)( time)?$/.test(words.join(' '));
    return isSpent && !this.has('remaining') && !this.has('offset') && !this.isPeriodic
      ? 'a column "remaining"'
      : undefined;
  }

  #refuseDoubts(): void {
    for (const column of this.all) {
      const { kind, role } = column.meaning;
      if (kind === 'sets' && !column.isGiven && varies(column.cells))
        this.fail(
          `${quoted(column.header.title)} could tell several sets apart`,
          `Keep one set in a file, or take all rows as one: ${this.#optionWithout(column)}`,
        );
      const restatement = this.#restatementOf(column);
      if (restatement)
        this.fail(
          `${quoted(column.header.title)} could change what is to run`,
          `Give ${restatement} instead, or leave the column out: ${this.#optionWithout(column)}`,
        );
      if (kind !== 'doubt' || column.isText || column.isGiven || !column.cells.some(isSet)) continue;
      if (role === undefined && column.cells.some((cell) => cell !== '' && Number(cell) !== 1)) {
        const advice = `Give each task a row of its own, or leave the column out: ${this.#optionWithout(column)}`;
        this.fail(`${quoted(column.header.title)} could say how many tasks a row stands for`, advice);
      }
      const isFilled =
        role === 'wcet' || role === 'remaining'
          ? this.has('wcet') || this.has('remaining')
          : role === 'rate' || role === 'period'
            ? this.isPeriodic
            : this.has(role as Role);
      if (!isTimeRole(role) || isFilled) continue;
      const misfit = whyNoTime(column);
      if (!misfit) this.#undecided([column], [role, 'something else']);
      this.fail(
        `${quoted(column.header.title)} ${misfit}`,
        `Write the ${role} itself in its place, or leave the column out: ${this.#optionWithout(column)}`,
      );
    }
  }
}
