// Finds the header among rows of cells.
import { countsUp, isNumeric } from '../cells/cell.ts';
import { claimOf, claimsOf, describesTasks, meaningOf } from '../cells/title-meaning.ts';
import { MOST_COLUMNS, MOST_TITLE_ROWS } from '../file/limits.ts';
import { type Line, numbersIn, widestOf, widthOf } from './row.ts';
import { isSymbol, waysToSplit, withoutRemarks } from './split-header.ts';

/** How many rows stand for the whole in deciding on a layout. */
export const SAMPLE_ROWS = 30;
const MOST_ROWS_OF_NUMBERS_ABOVE = 12;
const LONGEST_HEADER = 1000;

export interface Layout {
  /** Undefined if no row names two columns. */
  header: { index: number; titles: string[]; claims: string[]; isWhole: boolean; fits: boolean } | undefined;
  /** The first rows of numbers below it. */
  sample: Line[];
}

const isData = (line: Line): boolean => !line.comment && numbersIn(line) > 1;

function sampleFrom(lines: readonly Line[], start: number): Line[] {
  const near = lines.slice(start, start + MOST_TITLE_ROWS + SAMPLE_ROWS);
  return near.filter(isData).slice(0, SAMPLE_ROWS);
}

/** A header often has no title for a column of names, or only the `#` that also makes it a comment. */
function withFirstTitle(titles: string[], line: Line, sample: Line[]): string[] | undefined {
  const firsts = sample.map(({ cells }) => cells[0] ?? '');
  if (firsts.length > 1 && countsUp(firsts) && line.text?.trimStart().startsWith('#'))
    return ['#', ...titles];
  const isNamed = titles.some((title) => claimOf(title) === 'name');
  return isNamed || firsts.some(isNumeric) ? undefined : ['name', ...titles];
}

function asHeader(lines: readonly Line[], index: number, isSpaced: boolean): Layout['header'] {
  const line = lines[index] as Line;
  const sample = sampleFrom(lines, index + 1);
  const width = widestOf(sample);
  const judged = (titles: string[] | undefined, fits: boolean): Layout['header'] => {
    const first = titles?.slice(0, MOST_COLUMNS) ?? [];
    const [claims, isWhole] = [claimsOf(first), describesTasks(first)];
    return titles && claims.length > 1 ? { index, titles, claims, isWhole, fits } : undefined;
  };
  // Cells that a delimiter sets apart may be empty; those between spaces cannot be.
  const isWide = isSpaced ? line.cells.length === width : line.cells.length >= width;
  const plain = line.comment ? undefined : judged(line.cells, isWide);
  const isWordy = isSpaced && line.cells.some((cell) => /^([([]|(and|in|of|with)$)/.test(cell));
  if (plain?.fits && !isWordy) return plain;
  if (line.text === undefined || line.text.length > LONGEST_HEADER || width === 0) return plain;
  if (claimsOf(line.text.split(/[\s,;|/:[\]]+/)).length < 2) return plain;

  for (const missing of [0, 1]) {
    for (const titles of waysToSplit(line.text, width - missing)) {
      if (titles.length !== width - missing) continue;
      const header = judged(missing ? withFirstTitle(titles, line, sample) : titles, true);
      if (header) return header;
    }
  }
  // A commented header may have columns at its end that no row fills.
  const [, delimited = []] = waysToSplit(line.text, width);
  const words = withoutRemarks(line.text).split(/\s+/);
  const listed = words.every(isSymbol) ? words : isSpaced ? [] : delimited;
  const longer = line.comment && listed.length > width ? judged(listed, true) : undefined;
  return longer ?? (plain && { ...plain, fits: false });
}

function isProse(title: string): boolean {
  const { kind, exact } = meaningOf(title);
  return kind === 'word' && !exact;
}

export function findLayout(lines: readonly Line[], isSpaced = false): Layout {
  let best: Layout['header'];
  const meritOf = (header: Layout['header']): number =>
    header
      ? (header.isWhole ? 4000 : 0) +
        (header.fits ? 2000 : 0) +
        (lines[header.index]?.comment ? 0 : 1000) +
        header.claims.length -
        // A sentence that happens to name the columns yields to a list of them.
        header.titles.filter(isProse).length / 2
      : 0;
  let numbersAbove = 0;
  for (const [index, line] of lines.slice(0, MOST_TITLE_ROWS).entries()) {
    if (isData(line) && (best?.isWhole || ++numbersAbove > MOST_ROWS_OF_NUMBERS_ABOVE)) break;
    if (numbersIn(line) * 2 >= widthOf(line) && numbersIn(line) > 0) continue;
    // Such as "wcet=2 period=9".
    if (line.cells.filter((cell) => /[=:] ?\d/.test(cell)).length > 1) continue;
    const header = asHeader(lines, index, isSpaced);
    // A row of a file without a header may hold a name such as "C" and a word such as "ready".
    const isRow = isData(line) && !header?.isWhole;
    if (header && !isRow && meritOf(header) >= meritOf(best)) best = header;
  }
  return { header: best, sample: sampleFrom(lines, (best?.index ?? -1) + 1) };
}
