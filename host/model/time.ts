import Fraction from 'fraction.js';

/** An exact time that no short decimal can hold, such as the period of 3 Hz. */
export interface Ratio {
  numerator: bigint;
  denominator: bigint;
}

/** A time in the user's own unit. A number stands for the decimal that it prints as: 0.1 is a tenth. */
export type Time = number | Ratio;

export type TimeUnit = 'ns' | 'us' | 'ms' | 's';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Only twos and fives can cancel, which is far quicker to find than the common divisor that Fraction would seek. */
function overPowerOfTen(digits: bigint, scale: bigint): Fraction {
  let [n, d] = [digits < 0n ? -digits : digits, scale];
  for (const prime of [2n, 5n]) while (n % prime === 0n && d % prime === 0n) [n, d] = [n / prime, d / prime];
  return Object.assign(new Fraction(digits < 0n ? -1n : 1n), { n, d });
}

/** The exact value of text such as `-1.25` or `3e-6`, or null. Exponents stop at two digits. */
export function parseDecimal(text: string): Fraction | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,2}))?$/i.exec(text);
  if (!match) return null;
  const [, sign = '', whole = '', decimals = '', exponent = '0'] = match;
  const digits = BigInt(`${sign}${whole}${decimals}`);
  const shift = Number(exponent) - decimals.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? overPowerOfTen(digits, scale) : new Fraction(digits * scale);
}

export function exact(time: Time): Fraction {
  if (typeof time !== 'number') return new Fraction(time.numerator, time.denominator);
  if (Number.isSafeInteger(time)) return new Fraction(BigInt(time));
  const value = parseDecimal(String(time));
  if (!value) throw new RangeError(`${time} is not a usable time`);
  return value;
}

/** The nearest number. Going through text keeps every decimal of up to 15 digits exact. */
export function toNumber(value: Fraction): number {
  if (value.d === 1n) return Number(value.s * value.n);
  if (value.n <= SAFE && value.d <= SAFE) return Number(value.s * value.n) / Number(value.d);
  const shift = value.d.toString().length + 20;
  return Number(`${(value.s * value.n * 10n ** BigInt(shift)) / value.d}e-${shift}`);
}

/** A number where that loses nothing, otherwise a ratio. */
export function toTime(value: Fraction): Time {
  if (value.d === 1n && value.n <= SAFE) return toNumber(value);
  const nearest = toNumber(value);
  const lossless = parseDecimal(String(nearest))?.equals(value);
  return lossless ? nearest : { numerator: value.s * value.n, denominator: value.d };
}

/** All the digits, or undefined if they never end. */
export function decimalDigits(value: Fraction): string | undefined {
  const places = value.d.toString(2).length - 1;
  const scaled = value.n * 10n ** BigInt(places);
  if (scaled % value.d !== 0n) return undefined;
  const digits = (scaled / value.d).toString().padStart(places + 1, '0');
  const point = digits.length - places;
  const decimals = digits.slice(point).replace(/0+$/, '');
  return `${value.s < 0n && value.n !== 0n ? '-' : ''}${digits.slice(0, point)}${decimals && `.${decimals}`}`;
}

/** Exactly: as a decimal, or else as a fraction such as 1000/3. */
export function formatTime(value: Fraction): string {
  return decimalDigits(value) ?? value.toFraction();
}

export const greater = (a: Fraction, b: Fraction): Fraction => (a.gt(b) ? a : b);
export const lesser = (a: Fraction, b: Fraction): Fraction => (a.lt(b) ? a : b);

/** The longest tick of which every value is a whole number; 1 if all are zero. */
export function commonTick(values: readonly Fraction[]): Fraction {
  const tick = values.reduce((divisor, value) => divisor.gcd(value), new Fraction(0));
  return tick.n === 0n ? new Fraction(1) : tick;
}

/** `value` in whole ticks, rounded down. */
export function toTicks(value: Fraction, tick: Fraction): bigint {
  const ticks = value.div(tick).floor();
  return ticks.s * ticks.n;
}
