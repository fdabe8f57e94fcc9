// What words beside the times say: a remark in a cell, or the kind of a task.
import { parseFlag } from './cell.ts';
import { namesUnit } from './quantity.ts';
import { FILLERS, QUALIFIERS } from './vocabulary.ts';

export const SPORADIC = /(?<!(non|not).?)sporadic|(non|not).?periodic|event.?(driven|triggered)/i;
export const PERIODIC = /(?<!a|(non|not).?)periodic|(non|not).?sporadic/i;
export const UNPREEMPTED = /(?<!not )(non|not?|un).?pre.?empt|^np\b|cooperative/i;

/** What a cell says of a task's kind: by itself, or by its title if it is a yes or a no. */
export function saidBy({ words }: { words: string[] }, cell: string): string {
  const flag = parseFlag(cell);
  return flag === undefined ? cell : `${flag ? '' : 'not '}${words.at(-1)}`;
}

const HARMLESS = [
  ...[FILLERS, QUALIFIERS.most, QUALIFIERS.least].flat(),
  ...'firm strict critical implicit constrained real approx periodic sporadic at least most'.split(' '),
];

/** `5 ms (hard)` is 5 ms. A remark that could alter the figure stays, so that the cell is refused. */
export function withoutRemark(cell: string): string {
  const [, value, remark = ''] = /^(.{1,100}?) ?\(([\p{L} ,.-]{1,60})\)$/u.exec(cell) ?? [];
  if (value === undefined) return cell;
  const words = remark.toLowerCase().match(/\p{L}+/gu) ?? [];
  if (words.every((word) => HARMLESS.includes(word))) return value;
  return namesUnit(remark) && /\d$/.test(value) ? `${value} ${remark}` : cell;
}
