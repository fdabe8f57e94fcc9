// Finds rows in brackets, and the lists that they stand in, without knowing the language around them.
import { MOST_NESTING, MOST_TITLE_ROWS, MOST_VALUES, TOO_DEEP, TOO_MANY_VALUES } from '../file/limits.ts';
import { lineFinder, type TextFile } from '../file/text-file.ts';
import { type Line, numbersIn } from '../table/row.ts';

/** A comment, a string, a bracket or separator, or other text. */
const TOKEN =
  /\/\*[\s\S]*?(?:\*\/|(?![\s\S]))|(?:\/\/|#|^[ \t]*%).*|"(?:[^"\\\n]|\\.)*"|(?<![\p{L}\d])'[^'\n]*'|[()[\]{},;\n]|[^()[\]{},;\n"'#/]+|./gmu;
const COMMENT = /^(\/[*/]|#|[ \t]*%)/;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
/** Such as `.wcet = 2`, or `"wcet": 2`. */
export const KEYED = /^\.?["']?([\p{L}_][\p{L}\d_ -]*?)["']?\s*[=:]\s*(.+)$/su;
const STRUCT = /\bstruct\b([\w\s]{0,100})\{([^{}]{1,4000})\}\s*(\w*)/g;
const LONGEST_ITEM = 2000;

export interface Group {
  opener: string;
  line: number;
  /** The text before its bracket. */
  lead: string;
  /** Its own text, cut at commas and semicolons, which are kept. */
  pieces: string[];
  rows: Line[];
}

/** Without quotes, and without the suffix of a C number. */
export function bareValue(item: string): string {
  return item
    .trim()
    .replace(/^(None|null|nil)$/, '')
    .replace(/^(["'])((?:(?!\1).)*)\1$/s, '$2')
    .replace(/^([\d.]+(?:e[-+]?\d+)?)(?:u?l{0,2}|f)$/i, '$1');
}

function itemsOf({ opener, pieces }: Group): string[] {
  // With decimal commas, a tuple is written (2,5; 7).
  const separator = opener === '(' && pieces.includes(';') ? ';' : ',';
  const items = [''];
  for (const piece of pieces) items.push(piece === separator ? '' : `${items.pop()}${piece}`);
  const [only = ''] = items;
  if (items.length === 1 && /^\s*[\d.]+(\s+[\d.]+)+\s*$/.test(only)) return only.trim().split(/\s+/);
  if (items.at(-1)?.trim() === '') items.pop();
  return items.map(bareValue);
}

export function labelOf(lead: string): string | undefined {
  const last = lead.trim().split('\n').at(-1)?.slice(-200) ?? '';
  return (/([\p{L}][\p{L}\d_]*)["']?(?:\[\w*\])?\s*[=:]/u.exec(last) ??
    /([\p{L}][\p{L}\d_]*)$/u.exec(last))?.[1];
}

export const valuesIn = (cells: string[]): number =>
  numbersIn({ line: 0, cells: cells.map((cell) => bareValue(KEYED.exec(cell)?.[2] ?? cell)) });

/** Decides what a group that has just closed is to the one around it: a row, a list of rows, or mere text. */
function close(group: Group, parent: Group, lists: Group[]): void {
  const cells = itemsOf(group);
  const { rows, line } = group;
  const label = labelOf(group.lead);
  const [inner] = rows;
  const callee = group.opener === '(' ? /[\p{L}_][\p{L}\d_]*(?= ?$)/u.exec(group.lead)?.[0] : undefined;
  const named = cells.filter((cell) => cell !== '' && !/^[\w\s:=."']*\0$/.test(cell));
  if (cells.length > 1 && (!inner || valuesIn(cells) > 1)) {
    const texts = rows.map((row) => `[${row.cells.join(' ')}]`);
    const filled = cells.map((cell) => cell.replaceAll('\0', () => texts.shift() ?? ''));
    parent.rows.push({ line, label, callee, cells: filled });
  } else if (inner && rows.length === 1) {
    const all = [...(valuesIn(named) > 0 ? [] : named), ...inner.cells];
    parent.rows.push({ line, label: inner.label ?? label, callee: inner.callee ?? callee, cells: all });
  } else if (inner) lists.push(group);
  // A NUL, which no text has, marks where a row stood.
  const text = `${group.opener}${group.pieces.join('').slice(0, LONGEST_ITEM)}${CLOSERS[group.opener]}`;
  parent.pieces.push(!inner && cells.length < 2 ? text : '\0');
}

/** The lists, of which the first may be the file itself, and the comments. */
export function scan({ error, text }: TextFile): { lists: Group[]; notes: Line[] } {
  const lineAt = lineFinder(text);
  const root: Group = { opener: '', line: 1, lead: '', pieces: [], rows: [] };
  const open = [root];
  const lists: Group[] = [];
  const notes: Line[] = [];
  let [lead, values] = ['', 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const group = open.at(-1) as Group;
    if (/^[,;([{]$/.test(token) && ++values > MOST_VALUES) throw error(TOO_MANY_VALUES, lineAt(index));
    if (COMMENT.test(token)) {
      const texts = token.replace(/^\/\*+|\*\/$/g, '').split('\n');
      for (const [below, note] of texts.slice(0, MOST_TITLE_ROWS).entries())
        notes.push({ line: lineAt(index) + below, cells: ['#'], text: note, comment: true });
    } else if (Object.hasOwn(CLOSERS, token)) {
      if (open.length > MOST_NESTING) throw error(TOO_DEEP, lineAt(index));
      open.push({ opener: token, line: lineAt(index), lead, pieces: [], rows: [] });
      lead = '';
    } else if (/^[)\]}]$/.test(token)) {
      if (CLOSERS[group.opener] !== token) throw error(`this ${token} closes no bracket`, lineAt(index));
      open.pop();
      const parent = open.at(-1) as Group;
      close(group, parent, lists);
      lead = parent.pieces.at(-1) === '\0' ? '' : group.lead + parent.pieces.at(-1);
    } else {
      group.pieces.push(token);
      lead =
        /^[,;]$/.test(token) || (token === '\n' && !/[=:]\s*$/.test(lead)) ? '' : (lead + token).slice(-200);
    }
  }
  const unclosed = open[1];
  if (unclosed) throw error(`this ${unclosed.opener} never closes`, unclosed.line);
  return { lists: root.rows.length > 0 ? [root, ...lists] : lists, notes };
}

/** A line that may be a header. That of a C struct has the struct's names as `types`. */
export type Outside = Line & { types?: string[] };

/** The fields of each C struct, and each line without brackets, which may be a header or a stray row. */
export function outsideLines({ text }: TextFile): Outside[] {
  const code = text.replace(TOKEN, (token) => (COMMENT.test(token) ? token.replace(/[^\n]/g, '') : token));
  const lineAt = lineFinder(code);
  const nameOf = (field: string): string[] =>
    /(\w+)\s*(?:\[\w*\]\s*)?$/.exec(field.replace(/\(\*\s*(\w+)\)\s*\(.*/s, '$1'))?.slice(1) ?? [];
  const structs = [...code.matchAll(STRUCT)].map(({ 1: tag = '', 2: body = '', 3: alias = '', index }) => ({
    line: lineAt(index),
    types: [tag.trim(), alias].filter(Boolean),
    cells: body.split(/[;,]/).flatMap(nameOf),
  }));
  const lines = code.split('\n').map((text, index) => ({ line: index + 1, text, comment: true }));
  const bare = lines.filter(({ text }) => /^[\p{L}\d\s,.]+$/u.test(text) && text.trim());
  return [...structs, ...bare.map((line) => ({ ...line, cells: line.text.trim().split(/[\s,]+/) }))];
}
