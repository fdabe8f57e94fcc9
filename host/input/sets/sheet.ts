// Reads the rows of a grid into entries, which tasks and jobs are made from.
import type Fraction from 'fraction.js';
import { quoted, shortList } from '../../base/text.ts';
import type { TimeUnit } from '../../model/time.ts';
import { isEmpty, isSet, parseFlag } from '../cells/cell.ts';
import { type Anchor, meaningOf } from '../cells/title-meaning.ts';
import { isDelayRole, isTimeRole, type Role, type TimeRole } from '../cells/vocabulary.ts';
import { Columns } from '../columns/assign-roles.ts';
import type { Column } from '../columns/column.ts';
import { readTimes, type TimeCell } from '../columns/times.ts';
import { withUnitColumns } from '../columns/unit-columns.ts';
import { judgeUnused, refuseDoubts } from '../columns/unused.ts';
import type { Grid } from '../table/grid.ts';
import { checkProse } from '../table/notes.ts';
import { withoutTotals } from '../table/totals.ts';
import { onOneProcessor, parsePins } from './processors.ts';
import { type Reading, readingOf } from './reading.ts';

/** A row, read. A time is absent where its column is, or its cell is empty. */
export interface Entry extends Partial<Record<TimeRole, Fraction>> {
  /** Undefined if it has none. */
  name: string | undefined;
  line: number;
  /** Its place in the table, from 1. */
  number: number;
  active: boolean;
  /** What its deadline's header says that it counts from. */
  anchor: Anchor | undefined;
  /** Each with its column. */
  sections: [Column, Fraction][];
}

/** What a kind of file calls the roles, where it differs. */
type RoleNames = Partial<Record<Role, string>>;

/** A grid whose columns have been recognised. */
export class Sheet {
  readonly grid: Grid;
  readonly columns: Columns;
  readonly assumed: string[] = [];
  readonly skipped: string[];
  unit: TimeUnit | null = null;
  #names: RoleNames = {};
  #units = new Map<Column, Set<string>>();

  constructor(grid: Grid, wantsJobs: boolean) {
    this.grid = withUnitColumns(withoutTotals(grid));
    this.columns = new Columns(this.grid, wantsJobs);
    refuseDoubts(this.columns);
    this.skipped = [...this.grid.skipped];
  }

  require(roles: Role[], usual: string): void {
    if (roles.some((role) => this.columns.has(role))) return;
    const titles = shortList(this.grid.headers.map(({ title }) => quoted(title)));
    const advice = `The usual header is ${usual}. --columns names the columns anew.`;
    this.columns.fail(`no column for ${roles[0]} among ${titles}`, advice);
  }

  /** Keeps the first of these that has a column. */
  prefer(...roles: Role[]): void {
    this.columns.drop(...roles.filter((role) => this.columns.has(role)).slice(1));
  }

  /** The rows of the chosen processor. */
  entries(names: RoleNames): Entry[] {
    const { columns, grid } = this;
    this.#names = names;
    const filledIn = (role: Role, row: number): Column | undefined =>
      columns.of(role).find(({ cells }) => !isEmpty(cells[row] as string));
    const textOf = (role: Role, row: number): string | undefined => filledIn(role, row)?.cells[row];
    const isMask = columns.of('processor').some(({ header }) => /mask/i.test(header.title));
    const placed = grid.rows.map(({ line }, row) => {
      const parts = columns.of('name').flatMap(({ cells }) => cells[row] || []);
      return { row, line, name: parts.join('.'), pins: parsePins(textOf('processor', row) ?? '', isMask) };
    });
    const { taken, assumed, skipped } = onOneProcessor(placed, grid.source, {
      count: grid.settings?.processors,
    });
    this.assumed.push(...assumed);
    this.skipped.push(...skipped);

    const timed = columns.used().flatMap(([role, column]) => (isTimeRole(role) ? { role, column } : []));
    const cells: (TimeCell & { entry: Entry })[] = [];
    const entries = taken.map(({ row, line, name }): Entry => {
      const flag = textOf('active', row) ?? 'yes';
      const active = parseFlag(flag);
      const advice = 'Write 1 or 0, true or false, yes or no.';
      if (active === undefined)
        throw grid.source.error(`active ${quoted(flag)} is neither true nor false`, line, advice);
      const anchor = filledIn('deadline', row)?.meaning.anchor;
      const entry = { name: name || undefined, line, number: row + 1, active, anchor, sections: [] };
      const rowUnit = textOf('unit', row) ?? grid.settings?.unit;
      for (const { role, column } of timed) {
        const text = column.cells[row] as string;
        const what = role === 'section' ? quoted(column.header.title) : (names[role] ?? role);
        if (isDelayRole(role) ? isSet(text) : !isEmpty(text))
          cells.push({ text, column, line, role, what, rowUnit, entry });
      }
      return entry;
    });
    const { unit, values, units } = readTimes(cells, grid);
    for (const [index, { entry, role, column }] of cells.entries()) {
      entry[role] = values[index] as Fraction;
      if (role === 'section') entry.sections.push([column, values[index] as Fraction]);
    }
    [this.unit, this.#units] = [unit, units];
    judgeUnused(columns, grid);
    checkProse(grid, (role) => columns.has(role) || grid.headers.some((own) => meaningOf(own).role === role));
    return entries;
  }

  /** The entry's time, which it must have. */
  timeOf(entry: Entry, ...roles: TimeRole[]): Fraction {
    for (const role of roles) if (entry[role]) return entry[role];
    const role = roles.find((own) => this.columns.has(own)) as TimeRole;
    throw this.grid.source.error(`${this.#names[role] ?? role} is missing`, entry.line);
  }

  /** `start` is what a relative deadline counts from. */
  reading(kind: Reading['kind'], count: number, start: string): Reading {
    const usual = kind === 'tasks' ? 'relative' : 'absolute';
    const { format, table = null } = this.grid;
    const columns = this.columns.used().map(([role, column]) => ({
      column: column.header.title,
      as: this.#names[role] ?? role,
      unit: [...(this.#units.get(column) ?? [])].join(' and ') || null,
      ...(role === 'deadline' && {
        from: (column.meaning.anchor ?? usual) === 'relative' ? start : 'absolute',
      }),
    }));
    const unused = this.columns.unused().map(({ header }) => header.title);
    const { unit, assumed, skipped } = this;
    return readingOf({ format, table, kind, count, unit, columns, assumed, unused, skipped });
  }
}
