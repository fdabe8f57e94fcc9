import { countsUp, isEmpty, roughValue } from '../cells/cell.ts';
import { type Meaning, meaningOf } from '../cells/title-meaning.ts';
import type { Header } from '../cells/title-words.ts';
import type { Role } from '../cells/vocabulary.ts';
import type { Grid } from '../table/grid.ts';

const SAMPLE_CELLS = 200;

/** One column of a grid, and what it is taken for. */
export class Column {
  readonly index: number;
  readonly header: Header;
  readonly cells: string[];
  /** Set if `--columns` or `--ignore` named it. */
  readonly isGiven: boolean;
  readonly isBlank: boolean;
  /** Set if most of its cells are no numbers. */
  readonly isText: boolean;
  /** That of its title, or of its first cell. */
  readonly unit: string | undefined;
  /** Good enough to compare columns by. */
  readonly numbers: number[];
  meaning: Meaning;

  constructor({ headers, rows, given, source }: Grid, index: number) {
    this.index = index;
    this.header = headers[index] as Header;
    this.cells = rows.map(({ cells }) => cells[index] ?? '');
    this.numbers = this.cells.map(roughValue);
    this.meaning = { ...meaningOf(this.header) };
    const isIgnored = source.ignores(this.header.title);
    if (isIgnored) this.setAside();
    this.isGiven = isIgnored || index < given;
    const filled = this.cells.filter((cell) => !isEmpty(cell)).slice(0, SAMPLE_CELLS);
    this.isBlank = filled.length === 0;
    const isFigure = (cell: string): boolean => /^(?!\p{L})\D?\p{Nd}/u.test(cell);
    this.isText = 2 * filled.filter(isFigure).length < filled.length;
    const [, unit] = /^[\d.,]+ ?(\p{L}+|%)( ?\(.*)?$/u.exec(filled[0] ?? '') ?? [];
    this.unit = this.header.unit ?? this.header.foreignUnit ?? unit;
  }

  /** 1, 2, 3 in any order. */
  get isRanking(): boolean {
    const sorted = this.numbers.toSorted((a, b) => a - b).map(String);
    return sorted.length > 1 && !this.unit && countsUp(sorted);
  }

  get role(): Role | undefined {
    return this.meaning.kind === 'word' ? this.meaning.role : undefined;
  }

  become(role: Role): void {
    this.meaning = { ...this.meaning, kind: 'word', role };
  }

  setAside(unmodelled?: string): void {
    this.meaning = { kind: unmodelled ? 'unmodelled' : 'unknown', unmodelled, rank: 0, exact: false };
  }
}
