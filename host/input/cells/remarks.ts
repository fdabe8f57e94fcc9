// What words beside the times say: a remark in a cell, or the kind of a task.
import { parseFlag } from './cell.ts';
import { namesUnit } from './quantity.ts';
import { ALTERING } from './vocabulary.ts';

export const SPORADIC = /(?<!(non|not).?)sporadic|(non|not).?periodic|event.?(driven|triggered)/i;
export const PERIODIC = /(?<!a|(non|not).?)periodic|(non|not).?sporadic|^p$|timer|cyclic/i;
/** Under a title such as "type", this is sporadic too. */
export const EVENT = /^s$|\b(event|interrupt|irq|isr)s?\b/i;
export const UNPREEMPTED = /(?<!not )(non|not?|un).?pre.?empt|^np\b|cooperative/i;

/** What a cell says of a task's kind: by itself, or by its title if it is a yes or a no. */
export function saidBy({ words }: { words: string[] }, cell: string): string {
  const flag = parseFlag(cell);
  return flag === undefined ? cell : `${flag ? '' : 'not '}${words.at(-1)}`;
}

/** `5 ms (hard)` is 5 ms, and so is `5 (ms)`. A remark that could alter the figure stays, so that the cell is refused. */
export function withoutRemark(cell: string): { text: string; remark?: string } {
  const [, value, remark = ''] = /^([\d.,].{0,100}?) ?[([]([\p{L} ,.-]{1,60})[)\]]$/u.exec(cell) ?? [];
  if (value === undefined) return { text: cell };
  if (namesUnit(remark) && remark !== 'min' && /\d$/.test(value)) return { text: `${value} ${remark}` };
  const words = remark.toLowerCase().match(/\p{L}+/gu) ?? [];
  const alters = words.some((word) => ALTERING.includes(word) || (namesUnit(word) && word !== 'min'));
  return alters || UNPREEMPTED.test(remark) || /aperiodic/i.test(remark)
    ? { text: cell }
    : { text: value, remark };
}
