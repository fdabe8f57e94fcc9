// Spreadsheets often have a row of sums. Its name alone does not make it one: its place and its numbers must agree.
import { quoted } from '../../base/text.ts';
import { isNumeric, roughValue } from '../cells/cell.ts';
import { claimOf, LIMIT_CLAIM } from '../cells/title-meaning.ts';
import type { Grid } from './grid.ts';
import type { Row } from './row.ts';

/** How many of the last rows may be sums, means and the like. */
const FOOTER_ROWS = 5;
const SUM =
  /\b(sub)?total(s|e)?\b|^(tot|totaal|gesamt|sum|summ?[ae]|somm?[ae]|razem|celkem|toplam|overall|all|combined|system)\b|^(итого|всего|合计|总计|合計|합계|[σ∑]$)/i;
const FIGURE = /^(average|avg|mean|hyper-?period|lcm|u|((cpu|processor) )?(utili[sz]ation|load|count))\b/i;
const EXTREME = /^(max|min)(imum)?\W*$/i;

type Figure = (values: number[]) => number;
const gcd = (a: number, b: number): number => (b > 1e-9 && b < Infinity ? gcd(b, a % b) : a);
const sum: Figure = (values) => values.reduce((all, value) => all + value, 0);
const lcm: Figure = (values) => values.reduce((all, value) => (all / gcd(all, value) || 1) * value, 0);
const mean: Figure = (values) => sum(values) / values.length;
const [most, least]: [Figure, Figure] = [(values) => Math.max(...values), (values) => Math.min(...values)];

/** Whether a row has, in each of these columns that it fills, one of these figures of some other rows. */
function sumsUp(row: Row, others: Row[], columns: number[], figures: Figure[]): boolean {
  return columns.every((column) => {
    const [own = 0, ...values] = [row, ...others].map(({ cells }) => roughValue(cells[column] ?? ''));
    const isNear = (figure: Figure): boolean => Math.abs(own - figure(values.filter(Boolean))) <= 0.005 * own;
    return Number.isNaN(own) || figures.some(isNear);
  });
}

export function withoutTotals(grid: Grid): Grid {
  const columnsOf = (roles: RegExp): number[] =>
    grid.headers.flatMap((header, index) => (roles.test(claimOf(header) ?? '') ? index : []));
  const [name] = columnsOf(/^name$/);
  const [work, limits] = [columnsOf(/^(wcet|remaining|[ce]|time)$/), columnsOf(LIMIT_CLAIM)];
  const isWhole = ({ cells }: Row): boolean =>
    [work, limits].every((all) => all.length === 0 || all.some((column) => isNumeric(cells[column] ?? '')));
  const labelOf = ({ cells }: Row): string =>
    cells[name ?? -1] || (cells.find((cell) => /^[*_]*\p{L}/u.test(cell)) ?? '').replace(/^[*_]+/, '');
  const isFigure = (label: string): boolean => FIGURE.test(label) || EXTREME.test(label);
  const isName = (label: string): boolean => label !== '' && !SUM.test(label) && !isFigure(label);
  const lastName = grid.rows.map(labelOf).findLastIndex(isName);
  const footer = Math.max(1, grid.rows.length - FOOTER_ROWS, lastName + 1);

  const [rows, skipped]: [Row[], string[]] = [[], [...grid.skipped]];
  let sinceTotal = 0;
  function isTotal(row: Row, isLast: boolean): boolean {
    const label = labelOf(row);
    // What cannot be a task is one of the closing figures, or else sums some of the rows next to it.
    if (isLast && !isWhole(row)) return label !== '' || sumsUp(row, rows, work, [sum]);
    const groups = !isWhole(row) && SUM.test(label) && [rows, rows.slice(sinceTotal), grid.rows.slice(1)];
    if (groups) return groups.some((group) => sumsUp(row, group, work, [sum]));
    if (!isLast || work.length === 0) return false;
    if (SUM.test(label)) return sumsUp(row, rows, work, [sum]) && sumsUp(row, rows, limits, [sum, lcm, most]);
    const figures = isFigure(label) ? [mean, most, least] : name !== undefined && lastName >= 0 ? [sum] : [];
    return rows.length > 1 && figures.some((figure) => sumsUp(row, rows, [...work, ...limits], [figure]));
  }
  for (const [index, row] of grid.rows.entries()) {
    if (isTotal(row, index >= footer)) {
      skipped.push(`the totals on line ${row.line}`);
      sinceTotal = rows.length;
    } else if (rows.push(row) && /^(total|sum)\W*$/i.test(labelOf(row)))
      grid.source.warn(`${quoted(labelOf(row))} is read as a task: it does not sum up the table`, row.line);
  }
  return { ...grid, rows, skipped };
}
