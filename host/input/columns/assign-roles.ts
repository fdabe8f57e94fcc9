// Decides which column of a grid has which role, and refuses where that is open.
import { compareLists } from '../../base/search.ts';
import { quoted } from '../../base/text.ts';
import { isEmpty, isSet } from '../cells/cell.ts';
import { namesUnit } from '../cells/quantity.ts';
import { EVENT, SPORADIC, UNPREEMPTED } from '../cells/remarks.ts';
import type { Anchor, Extreme } from '../cells/title-meaning.ts';
import { keyOf } from '../cells/title-words.ts';
import { isDelayRole, isTimeRole, PLACEMENTS, type Role } from '../cells/vocabulary.ts';
import type { Grid } from '../table/grid.ts';
import { Column } from './column.ts';
import { settleLetters } from './letters.ts';

/** Of a least and a greatest value, the one that is harder to schedule. */
export const worstOf = (role: Role | undefined): Extreme | undefined =>
  role === 'period' || role === 'deadline' ? 'least' : isTimeRole(role) ? 'most' : undefined;

const isWorst = ({ meaning: { role, extreme } }: Column): boolean => !extreme || extreme === worstOf(role);

const SINGLE = ['wcet', 'remaining', 'deadline', 'offset', 'jitter', 'blocking'] as const;
const DATE = /^\d{1,4}([-/.])\d\d?\1\d{1,4}$/;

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

/** Some headers mean one thing or another according to their cells. */
function reconsider(column: Column): void {
  const { role, cells, header, meaning, isText, isGiven } = column;
  if (isGiven || role === 'name' || meaning.kind === 'letter') return;
  const isNoneAfterAll =
    (role === 'kind' && !isText && (column.unit || column.numbers.some((value) => value > 1))) ||
    (isTimeRole(role) && isText && !meaning.exact && !isDelayRole(role)) ||
    (role === 'offset' && header.words.includes('date') && cells.every((cell) => DATE.test(cell))) ||
    (role === 'unit' && !cells.some(namesUnit)) ||
    (role === 'processor' && (header.unit || cells.some((cell) => /%|\.\d*[1-9]/.test(cell))));
  const isTyped = header.words.some((word) => /^(type|kind|class|trigger|activation|arrival)$/.test(word));
  const kinds = [SPORADIC, /^a?periodic$/i, UNPREEMPTED, ...(isTyped ? [EVENT] : [])];
  if (isText && cells.some((cell) => kinds.some((kind) => kind.test(cell)))) column.become('kind');
  else if (header.words.join() === 'ready' && cells.every((cell) => /^([01]|\p{L}*)$/u.test(cell)))
    column.become('active');
  else if (namesProcessors(column)) column.become('processor');
  else if (isText && isDelayRole(role) && role !== 'resource') column.meaning.kind = 'doubt';
  else if (isNoneAfterAll) column.setAside();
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
    settleLetters(this.all, wantsJobs, (columns, choices) => this.undecided(columns, choices));

    for (const role of ['period', 'rate'] as const) this.#choose(role);
    // Jobs may stand in a table that has room for periods.
    const periods = [...this.of('period'), ...this.of('rate')];
    const isUnfilled = periods.every(({ cells }) => cells.length > 0 && !cells.some(isSet));
    const roles = this.all.map(({ role }) => role);
    if (isUnfilled && roles.includes('offset') && roles.includes('deadline')) this.drop('period', 'rate');
    if (this.has('period') && !this.of('period').some(({ cells }) => cells.some(isEmpty))) this.drop('rate');
    for (const role of [...SINGLE, 'active', 'processor', 'unit', 'resource'] as const) this.#choose(role);
    // Any number of columns can have these.
    for (const column of this.all)
      if (column.role === 'section' || column.role === 'kind')
        this.#chosen.set(column.role, [...this.of(column.role), column]);
    if (this.of('section').length !== 1) this.drop('resource');
    this.#chooseName(wantsJobs);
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
    const used = new Set([...this.#chosen.values()].flat());
    return this.all.filter((column) => !used.has(column) && (!column.isBlank || column.header.words[0]));
  }

  fail(cause: string, advice?: string): never {
    throw this.#grid.source.error(cause, this.#grid.headerLine, advice);
  }

  /** `--columns` as far as the last of `changed`, with the names that `nameOf` gives those, and the others as they are. */
  option(changed: Column[], nameOf: (column: Column) => string): string {
    const names = this.all.slice(0, Math.max(...changed.map(({ index }) => index)) + 1).map((column) => {
      const { role } = column;
      if (changed.includes(column)) return nameOf(column);
      return role && isWorst(column) && (!this.has(role) || this.of(role).includes(column)) ? role : '-';
    });
    return `--columns ${names.join(',').replace(/^-/, 'skip')}`;
  }

  undecided(columns: Column[], choices: string[]): never {
    const titles = columns.map(({ header }) => quoted(header.title)).join(' and ');
    const [role = '', other = ''] = choices;
    const way = (chosen: Column, name = role): string =>
      this.option(columns, (column) => (column === chosen ? name : '-'));
    const ways = columns.slice(0, 3).map((column) => way(column));
    const [only, second] = columns as [Column, Column?];
    if (!second) ways.push(way(only, /^(name|wcet|absolute_deadline)$/.test(other) ? other : '-'));
    const things = choices.map((own) => (own.startsWith('some') ? own : `the ${own.replace('_', ' ')}`));
    const cause = second ? `could each be the ${role}` : `could be ${things.join(' or ')}`;
    this.fail(`${titles} ${cause}`, `Say which it is: ${ways.join(' or ')}`);
  }

  /** The lower, the better: what the user named, the right kind of deadline, the worst case, the surer word. */
  #demerits(column: Column): number[] {
    const { role, anchor, extreme, rank } = column.meaning;
    const wanted: Anchor = this.isPeriodic ? 'relative' : 'absolute';
    const anchoring = role === 'deadline' && anchor ? (anchor === wanted ? -1 : 1) : 0;
    return [!column.isGiven, anchoring, !isWorst(column), rank, extreme !== worstOf(role)].map(Number);
  }

  #choose(role: Role): void {
    const compare = (a: Column, b: Column): number => compareLists(this.#demerits(a), this.#demerits(b));
    const [best, ...others] = this.all.filter((column) => column.role === role).sort(compare);
    if (!best) return;
    const chosen = [best];
    const isFree = (row: number): boolean => chosen.every(({ cells }) => isEmpty(cells[row] as string));
    const advice = 'Remove one, or name the columns in their order with --columns.';
    for (const other of others) {
      const [a, b] = [best.header, other.header];
      const isApart = !other.isBlank && other.cells.every((cell, row) => isEmpty(cell) || isFree(row));
      if (isApart && isWorst(other)) chosen.push(other);
      else if (compare(best, other) !== 0) continue;
      else if (a.title.toLowerCase() === b.title.toLowerCase())
        this.fail(`two columns are called ${quoted(a.title)}`, advice);
      else if (keyOf(a) !== keyOf(b) && a.words.join() === b.words.join()) continue;
      else if (best.cells.join() !== other.cells.join()) this.undecided([best, other], [role]);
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
}
