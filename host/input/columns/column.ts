import { isEmpty, isNumeric } from '../cells/cell.ts';
import { type Meaning, meaningOf } from '../cells/title-meaning.ts';
import type { Header } from '../cells/title-words.ts';
import type { Role, Unmodelled } from '../cells/vocabulary.ts';
import type { Grid } from '../table/grid.ts';

const SAMPLE_CELLS = 200;

/** One column of a grid, and what it is taken for. */
export class Column {
  readonly index: number;
  readonly header: Header;
  readonly cells: string[];
  /** Set if `--columns` named it. */
  readonly isGiven: boolean;
  readonly isBlank: boolean;
  /** Set if most of its cells are no numbers. */
  readonly isText: boolean;
  meaning: Meaning;

  constructor({ headers, rows, given }: Grid, index: number) {
    this.index = index;
    this.header = headers[index] as Header;
    this.cells = rows.map(({ cells }) => cells[index] ?? '');
    this.isGiven = index < given;
    this.meaning = meaningOf(this.header);
    const filled = this.cells.filter((cell) => !isEmpty(cell)).slice(0, SAMPLE_CELLS);
    this.isBlank = filled.length === 0;
    this.isText =
      2 *
        filled.filter((cell) => /^\D?\p{Nd}/u.test(cell) && (isNumeric(cell) || !/^\p{L}/u.test(cell)))
          .length <
      filled.length;
  }

  get role(): Role | undefined {
    return this.meaning.kind === 'word' ? this.meaning.role : undefined;
  }

  become(role: Role): void {
    this.meaning = { ...this.meaning, kind: 'word', role };
  }

  setAside(unmodelled?: Unmodelled): void {
    this.meaning = {
      ...this.meaning,
      kind: unmodelled ? 'unmodelled' : 'unknown',
      role: undefined,
      unmodelled,
    };
  }
}
