import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import type { DecimalMark } from '../file/options.ts';

/** One mark holds for a whole file: a number that can only be read one way settles the others. */
export function decimalMarkOf(
  cells: readonly { text: string; line: number }[],
  usualMark: DecimalMark | undefined,
  file: string,
): DecimalMark {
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
  throw new InputError(`${quoted(open.digits)} could be a decimal or have a thousands separator`, {
    file,
    line: open.line,
    advice,
  });
}
