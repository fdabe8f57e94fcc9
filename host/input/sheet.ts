import type Fraction from 'fraction.js';
import { InputError, type Location } from '../base/errors.ts';
import type { TimeUnit } from '../model/time.ts';
import { type Aliases, type Header, matchColumns } from './columns.ts';
import {
  convert,
  type DecimalMark,
  finestUnit,
  isRate,
  parseQuantity,
  type Quantity,
  quoted,
} from './quantity.ts';
import type { TextFile, TextOptions } from './text-file.ts';

export const MOST_ROWS = 10_000;
const LONGEST_NAME = 1000;

export interface ReadOptions extends TextOptions {
  /** Names the columns of a CSV file that has no header, such as `['name', 'wcet', 'period']`. */
  columns?: string[] | undefined;
  /** The unit of times that have none of their own. */
  unit?: TimeUnit | undefined;
  /** Settles what `1,500` or `1.500` means where a file leaves that open. */
  decimal?: DecimalMark | undefined;
}

export interface Row {
  line: number;
  cells: string[];
}

/** Headers and rows of text, from CSV or JSON. */
export interface Grid {
  source: TextFile;
  headers: Header[];
  headerLine: number;
  rows: Row[];
  /** The decimal mark that this kind of file has unless its numbers show another; none if either is likely. */
  usualMark: DecimalMark | undefined;
}

/** Refuses an empty, overlong or repeated name. */
export function checkNames(
  items: readonly { name: string; line?: number }[],
  what: string,
  file: string | undefined,
): void {
  const lines = new Map<string, number | undefined>();
  for (const { name, line } of items) {
    if (name === '') throw new InputError(`${what} is missing`, { file, line });
    if (name.length > LONGEST_NAME)
      throw new InputError(`${what} is longer than ${LONGEST_NAME} characters`, { file, line });
    if (lines.has(name)) {
      const first = lines.get(name) === undefined ? '' : `, first used on line ${lines.get(name)}`;
      throw new InputError(`duplicate ${what} ${quoted(name)}${first}`, { file, line });
    }
    lines.set(name, line);
  }
}

/** A grid whose columns have been recognised. */
export class Sheet<A extends Aliases> {
  readonly grid: Grid;
  readonly #columns: Partial<Record<keyof A, number>>;
  readonly #options: ReadOptions;

  constructor(grid: Grid, aliases: A, options: ReadOptions) {
    this.grid = grid;
    this.#columns = matchColumns(grid.headers, aliases);
    this.#options = options;
    for (const index of Object.values(this.#columns)) {
      const { key, title } = grid.headers[index as number] as Header;
      if (grid.headers.findLastIndex((header) => header.key === key) !== index)
        this.failHeader(`two columns are called ${quoted(title)}`);
    }
  }

  /** Spreadsheets often end in a row of sums, but a task may be called so too. */
  warnOfTotal(nameColumn: keyof A): void {
    const last = this.grid.rows.at(-1);
    const name = last ? this.text(last, nameColumn) : '';
    if (/^(totals?|sum)\b/i.test(name))
      this.grid.source.warn(
        `${quoted(name)} is read as a task; remove the row if it only holds sums`,
        last?.line,
      );
  }

  has(column: keyof A): boolean {
    return this.#columns[column] !== undefined;
  }

  /** Columns that were not recognised, with their index. */
  others(): [number, Header][] {
    const used = Object.values(this.#columns);
    return [...this.grid.headers.entries()].filter(([index]) => !used.includes(index));
  }

  text(row: Row, column: keyof A): string {
    return row.cells[this.#columns[column] ?? -1] ?? '';
  }

  at({ line }: Row): Location {
    return { file: this.grid.source.file, line };
  }

  failHeader(cause: string, advice?: string): never {
    throw new InputError(cause, { file: this.grid.source.file, line: this.grid.headerLine, advice });
  }

  require(column: keyof A & string, usual: string): void {
    if (this.has(column)) return;
    const titles = this.grid.headers.slice(0, 12).map(({ title }) => quoted(title));
    this.failHeader(
      `no column for ${column} among ${titles.join(', ')}`,
      `The usual header is ${usual}. --columns names the columns anew.`,
    );
  }

  /**
   * Reads columns of times into one unit: the finest that the file names. A column that is absent, or
   * an empty cell, gives undefined.
   */
  times<C extends keyof A & string>(
    columns: readonly C[],
  ): { unit: TimeUnit | null; rows: Partial<Record<C, Fraction>>[] } {
    const mark = this.#decimalMark(columns);
    const cells = this.grid.rows.flatMap((row, index) =>
      columns
        .filter((column) => this.text(row, column) !== '')
        .map((column) => ({ row, index, column, ...this.#quantity(row, column, mark) })),
    );
    const named = new Set(
      cells.map(({ unit }) => unit).filter((unit) => unit !== undefined && !isRate(unit)),
    );
    const bare = cells.find(({ unit, value }) => unit === undefined && value.n !== 0n);
    if (bare && named.size > 1) {
      const cause = `${bare.column} has no unit, and the file uses several (${[...named].join(', ')})`;
      throw new InputError(cause, { ...this.at(bare.row), advice: 'Add the unit, or give --unit.' });
    }
    const unit = finestUnit(named) ?? this.#options.unit ?? null;
    if (bare && named.size === 1)
      this.grid.source.warn(
        `${bare.column} has no unit, so it is read in ${unit} like the other times`,
        bare.row.line,
      );

    const rows = this.grid.rows.map((): Partial<Record<C, Fraction>> => ({}));
    for (const cell of cells)
      (rows[cell.index] as (typeof rows)[number])[cell.column] = convert(
        cell,
        unit,
        cell.column,
        this.at(cell.row),
      );
    return { unit, rows };
  }

  #quantity(row: Row, column: keyof A & string, mark: DecimalMark): Quantity {
    const header = this.grid.headers[this.#columns[column] ?? -1] as Header;
    if (/^(min(ute)?s?|h|h(ou)?rs?|ps)$/i.test(header.note ?? '')) this.#checkSameNote(header);
    const { value, unit: own } = parseQuantity(this.text(row, column), column, this.at(row), mark);
    const unit = own ?? header.unit ?? (column === 'rate' ? 'hz' : this.#options.unit);
    if (isRate(unit) && column !== 'rate' && column !== 'period')
      throw new InputError(`${column} must be a time, not a rate`, this.at(row));
    return { value, unit };
  }

  /** A unit that is not known does no harm as long as there is no other. */
  #checkSameNote({ title, note }: Header): void {
    const clash = this.grid.headers.find(
      (other) => other.unit !== undefined || (other.note ?? note) !== note,
    );
    if (clash)
      this.failHeader(
        `${quoted(title)} cannot be converted to match ${quoted(clash.title)}; known units are ns, us, ms and s`,
      );
  }

  /** One mark holds for a whole file: a number that can only be read one way settles the others. */
  #decimalMark(columns: readonly (keyof A)[]): DecimalMark {
    if (this.#options.decimal) return this.#options.decimal;
    const numbers = this.grid.rows.flatMap((row) =>
      columns.map((column) => ({ row, digits: /^[\d.,]*/.exec(this.text(row, column))?.[0] ?? '' })),
    );
    const isOpen = (digits: string): boolean => /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
    const telling = numbers.find(({ digits }) => /[.,]/.test(digits) && !isOpen(digits))?.digits;
    if (telling) {
      const last = telling.match(/[.,]/g)?.at(-1) as DecimalMark;
      const repeats = telling.indexOf(last) !== telling.lastIndexOf(last);
      return repeats === (last === '.') ? ',' : '.';
    }
    const { usualMark } = this.grid;
    const open = numbers.find(({ digits }) => isOpen(digits) && !digits.includes(usualMark ?? 'neither'));
    if (!open) return usualMark ?? '.';
    const advice = 'Say which sign is the decimal mark: --decimal . or --decimal ,';
    throw new InputError(`${quoted(open.digits)} could be a decimal or have a thousands separator`, {
      ...this.at(open.row),
      advice,
    });
  }
}
