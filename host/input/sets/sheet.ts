// Reads the rows of a grid into entries, which tasks and jobs are made from.
import type Fraction from 'fraction.js';
import { InputError, type Location } from '../../base/errors.ts';
import { quoted, shortList } from '../../base/text.ts';
import type { TimeUnit } from '../../model/time.ts';
import { isEmpty } from '../cells/cell.ts';
import type { Anchor } from '../cells/title-meaning.ts';
import { isTimeRole, type Role, type TimeRole } from '../cells/vocabulary.ts';
import { Columns } from '../columns/assign-roles.ts';
import type { Column } from '../columns/column.ts';
import { readTimes, type TimeCell } from '../columns/times.ts';
import { withUnitColumns } from '../columns/unit-columns.ts';
import type { ReadOptions } from '../file/options.ts';
import type { Grid } from '../table/grid.ts';
import { withoutTotals } from '../table/totals.ts';
import { onOneProcessor, parsePins } from './processors.ts';
import { type Reading, readingOf } from './reading.ts';

/** A row, read. A time is absent where its column is, or its cell is empty. */
export interface Entry extends Partial<Record<TimeRole, Fraction>> {
  /** Undefined if there is no column of names. */
  name: string | undefined;
  line: number;
  /** Its place in the table, from 1. */
  number: number;
  active: boolean;
  /** What its deadline's header says that it counts from. */
  anchor: Anchor | undefined;
}

/** What a kind of file calls the roles, where it differs. */
type RoleNames = Partial<Record<Role, string>>;

function parseActive(text: string, at: Location): boolean {
  if (/^(|1(\.0*)?|true|t|yes|y|on|x|active|enabled)$/i.test(text)) return true;
  if (/^(0(\.0*)?|false|f|no|n|off|inactive|disabled)$/i.test(text)) return false;
  throw new InputError(`active ${quoted(text)} is neither true nor false`, {
    ...at,
    advice: 'Write 1 or 0, true or false, yes or no.',
  });
}

/** A grid whose columns have been recognised. */
export class Sheet {
  readonly grid: Grid;
  readonly columns: Columns;
  readonly assumed: string[] = [];
  readonly skipped: string[];
  unit: TimeUnit | null = null;
  readonly #options: ReadOptions;
  #names: RoleNames = {};
  #units = new Map<Column, Set<string>>();

  constructor(grid: Grid, wantsJobs: boolean, options: ReadOptions) {
    this.grid = withUnitColumns(withoutTotals(grid));
    this.columns = new Columns(this.grid, wantsJobs);
    this.skipped = [...this.grid.skipped];
    this.#options = options;
  }

  at({ line }: { line: number }): Location {
    return { file: this.grid.source.file, line };
  }

  require(roles: Role[], usual: string): void {
    if (roles.some((role) => this.columns.has(role))) return;
    const titles = shortList(this.grid.headers.map(({ title }) => quoted(title)));
    this.columns.fail(
      `no column for ${roles[0]} among ${titles}`,
      `The usual header is ${usual}. --columns names the columns anew.`,
    );
  }

  /** Keeps the first of these that has a column. */
  prefer(...roles: Role[]): void {
    this.columns.drop(...roles.filter((role) => this.columns.has(role)).slice(1));
  }

  /** The rows of the chosen processor. */
  entries(names: RoleNames): Entry[] {
    const { columns, grid } = this;
    this.#names = names;
    columns.warnOfUnused();
    const cellAt = (role: Role, row: number): { column: Column; text: string } | undefined => {
      const column = columns.of(role).find(({ cells }) => !isEmpty(cells[row] as string));
      return column && { column, text: column.cells[row] as string };
    };
    const isMask = columns.of('processor').some(({ header }) => /mask/i.test(header.title));
    const placed = grid.rows.map(({ line }, row) => ({
      row,
      line,
      name: columns
        .of('name')
        .map(({ cells }) => cells[row])
        .filter(Boolean)
        .join('.'),
      pins: parsePins(cellAt('processor', row)?.text ?? '', isMask),
    }));
    const { taken, assumed, skipped } = onOneProcessor(placed, this.#options.processor, grid.source, {
      count: grid.settings?.processors ?? 1,
    });
    this.assumed.push(...assumed);
    this.skipped.push(...skipped);

    const roles = [...new Set(columns.used().map(([role]) => role))].filter(isTimeRole);
    const cells: (TimeCell & { entry: Entry })[] = [];
    const entries = taken.map(({ row, line, name }): Entry => {
      const entry = {
        name: columns.has('name') ? name : undefined,
        line,
        number: row + 1,
        active: parseActive(cellAt('active', row)?.text ?? '', this.at({ line })),
        anchor: cellAt('deadline', row)?.column.meaning.anchor,
      };
      const rowUnit = cellAt('unit', row)?.text ?? grid.settings?.unit;
      for (const role of roles) {
        const cell = cellAt(role, row);
        if (cell)
          cells.push({
            text: cell.text,
            column: cell.column,
            line,
            role,
            what: names[role] ?? role,
            rowUnit,
            entry,
          });
      }
      return entry;
    });
    const { unit, values, units } = readTimes(cells, grid, this.#options);
    for (const [index, { entry, role }] of cells.entries()) entry[role] = values[index] as Fraction;
    [this.unit, this.#units] = [unit, units];
    return entries;
  }

  /** The entry's time, which it must have. */
  timeOf(entry: Entry, ...roles: TimeRole[]): Fraction {
    for (const role of roles) if (entry[role]) return entry[role];
    const role = roles.find((own) => this.columns.has(own)) as TimeRole;
    throw new InputError(`${this.#names[role] ?? role} is missing`, this.at(entry));
  }

  /** `countsFrom` says what a deadline with that anchor in its header was taken to count from. */
  reading(kind: Reading['kind'], count: number, countsFrom: (anchor: Anchor | undefined) => string): Reading {
    const { format, table = null } = this.grid;
    const columns = this.columns.used().map(([role, column]) => ({
      column: column.header.title,
      as: this.#names[role] ?? role,
      unit: [...(this.#units.get(column) ?? [])].join(' and ') || null,
      ...(role === 'deadline' && { from: countsFrom(column.meaning.anchor) }),
    }));
    const unused = this.columns.unused().map(({ header }) => header.title);
    return readingOf({
      format,
      table,
      kind,
      count,
      unit: this.unit,
      columns,
      assumed: this.assumed,
      unused,
      skipped: this.skipped,
    });
  }
}
