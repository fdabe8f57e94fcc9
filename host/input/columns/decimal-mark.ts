import { quoted } from '../../base/text.ts';
import type { DecimalMark } from '../file/options.ts';
import type { Grid } from '../table/grid.ts';

/** One mark holds for a whole file: a number that can only be read one way settles the others. */
export function decimalMarkOf(cells: { text: string; line: number }[], grid: Grid): DecimalMark {
  const { usualMark, source } = grid;
  const numbers = cells.map(({ text, line }) => ({ line, digits: /^[\d.,]*/.exec(text)?.[0] ?? '' }));
  const isOpen = (digits: string): boolean => /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
  const telling = numbers.find(({ digits }) => /[.,]/.test(digits) && !isOpen(digits))?.digits;
  if (telling) {
    const last = telling.match(/[.,]/g)?.at(-1) as DecimalMark;
    const repeats = telling.indexOf(last) !== telling.lastIndexOf(last);
    return repeats === (last === '.') ? ',' : '.';
  }
  const open = numbers.find(({ digits }) => isOpen(digits) && !digits.includes(usualMark ?? 'neither'));
  if (!open) return usualMark ?? '.';
  const advice = 'Say which sign is the decimal mark: --decimal . or --decimal ,';
  const cause = `${quoted(open.digits)} could be a decimal or have a thousands separator`;
  throw source.error(cause, open.line, advice);
}
