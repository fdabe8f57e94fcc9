// Spreadsheets often end in a row of sums, which is never a task.
import { quoted } from '../../base/text.ts';
import { isEmpty, isNumeric, roughValue } from '../cells/cell.ts';
import { claimOf, LIMIT_CLAIM } from '../cells/title-meaning.ts';
import type { Grid } from './grid.ts';
import type { Row } from './row.ts';

/** How many of the last rows may be sums, means and the like. */
const FOOTER_ROWS = 5;
const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|totale|totaal|gesamt|summe|итого|всего|合计|总计|合計|합계|[σ∑])(\s*[:=(]|\s+(cpu )?(utili[sz]ation|load|time|u)\b|$)/i;
/** A task may well have one of these names, so the figures have to bear them out. */
const SUM = /^(totals?|sum|summ?a|somm[ae]|soma|razem|celkem|toplam|overall|all (tasks|jobs))\b/i;
const LOOSE_SUM = /\btotals?\b|^(tot|all|combined|system)\b/i;
const MEAN = /^(average|avg|mean)\b/i;
const EXTREME = /^(max|min)(imum)?\.?:?$/i;
const FIGURE = /^(utili[sz]ation|hyper-?period|lcm|u)\b|^((cpu|processor) )?(utili[sz]ation|load|count):?$/i;

/** The columns of a grid by what they seem to be, before their roles are settled. */
interface Outline {
  name: number | undefined;
  work: number[];
  limits: number[];
}

const valueAt = ({ cells }: Row, column: number): number => roughValue(cells[column] ?? '');

function isSumOf(above: Row[], row: Row, columns: number[], divisor = 1): boolean {
  return columns.some((column) => {
    const expected = above.reduce((sum, other) => sum + (valueAt(other, column) || 0), 0) / divisor;
    return Math.abs(valueAt(row, column) - expected) <= 0.005 * expected;
  });
}

function labelOf({ cells }: Row, { name }: Outline): string {
  return (cells[name ?? -1] || cells.find(Boolean) || '').replace(/^[*_]+|[*_]+$/g, '');
}

function isFooter(row: Row, above: Row[], outline: Outline): boolean {
  const { name, work, limits } = outline;
  const label = labelOf(row, outline);
  const lacks = (columns: number[]): boolean =>
    columns.length > 0 && !columns.some((column) => isNumeric(row.cells[column] ?? ''));
  if ([SUM, MEAN, EXTREME, FIGURE].some((word) => word.test(label)) && (lacks(work) || lacks(limits)))
    return true;
  if (SUM.test(label)) return isSumOf(above, row, work);
  if (LOOSE_SUM.test(label))
    return isSumOf(above, row, work) && (lacks(limits) || isSumOf(above, row, limits));
  if (EXTREME.test(label)) {
    const pick = /^max/i.test(label) ? Math.max : Math.min;
    const isExtreme = (column: number): boolean =>
      valueAt(row, column) === pick(...above.map((other) => valueAt(other, column)));
    return above.length > 1 && [...work, ...limits].every(isExtreme);
  }
  if (MEAN.test(label))
    return above.length > 1 && [work, limits].every((columns) => isSumOf(above, row, columns, above.length));

  // Without a name: the sums, or only a figure such as the utilisation.
  if (name === undefined ? !lacks(limits) : !isEmpty(row.cells[name] ?? '')) return false;
  const hasNoTimes = [...work, ...limits].every((column) => isEmpty(row.cells[column] ?? ''));
  return (hasNoTimes && name !== undefined) || (above.length > 1 && isSumOf(above, row, work));
}

export function withoutTotals(grid: Grid): Grid {
  const claims = grid.headers.map(claimOf);
  const columnsOf = (roles: RegExp): number[] =>
    claims.flatMap((claim, index) => (roles.test(claim ?? '') ? index : []));
  const outline = {
    name: columnsOf(/^name$/)[0],
    work: columnsOf(/^(wcet|remaining|[ce]|time)$/),
    limits: columnsOf(LIMIT_CLAIM),
  };
  const [rows, skipped]: [Row[], string[]] = [[], [...grid.skipped]];
  for (const [index, row] of grid.rows.entries()) {
    const label = labelOf(row, outline);
    const isLast = index > 0 && index >= grid.rows.length - FOOTER_ROWS;
    if (TOTAL.test(label) || (isLast && isFooter(row, rows, outline)))
      skipped.push(`the totals on line ${row.line}`);
    else {
      rows.push(row);
      if (isLast && SUM.test(label))
        grid.source.warn(
          `${quoted(label)} is read as a task, since it is not the sum of those above`,
          row.line,
        );
    }
  }
  return { ...grid, rows, skipped };
}
