/** Characters that steer a terminal, turn text around or hide in it. The joiners stay, since scripts need them. */
export const STEERING =
  /[\p{Cc}\p{Bidi_Control}\u200b\u2028\u2029\u2060-\u206f\ufeff\ufff9-\ufffb\u{e0000}-\u{e007f}]/gu;

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Shows those as escapes. The escapes are JSON's own, so JSON keeps its value. */
export function printable(text: string): string {
  return text.replace(STEERING, (character) => character.split('').map(escapeUnit).join(''));
}

/** The same, but line breaks stay. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** JSON that is safe on a terminal, where any file may end up. */
export function printableJson(value: unknown, indent?: number): string {
  return printableLines(JSON.stringify(value, null, indent));
}

export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}...` : text}"`;
}

export function shortList(items: readonly string[], most = 12): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return `${items.slice(0, most).join(', ')}${more}`;
}

export function plural(count: number, noun: string): string {
  // The first use of a locale is slow.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

export function hex32(value: number): string {
  return value.toString(16).padStart(8, '0');
}

/** By major and minor number. False for a version that has none, such as a commit's hash. */
export function isAtLeastVersion(version: string | null, least: string): boolean {
  const release = /^\d+\.\d+/.exec(version ?? '')?.[0];
  return release !== undefined && release.localeCompare(least, 'en', { numeric: true }) >= 0;
}
