// The tables and the fenced blocks of a Markdown page.
import { stripVTControlCharacters } from 'node:util';
import { cleanCell } from '../cells/cell.ts';
import { MOST_ROWS } from '../file/limits.ts';
import type { Line } from '../table/row.ts';

const FENCE = /^\s*(`{3,}|~{3,})\s*([\w+]*)[^`]*$/;
const HIDDEN = /^ {0,3}(> ?)+|^\s*<!--.*-->\s*$|^\s*\|? *~~[^|~]+~~ *\|.*/;

export type Block = { heading: string | undefined; line: number } & (
  | { lines: Line[] }
  | { language: string; text: string }
);

function isRule(text = ''): boolean {
  return /^[\s|:-]+$/.test(text) && text.includes('|') && text.includes('-') && !text.includes('+');
}

/** The lines as the page shows them: without colour codes, the marks of a quotation, comments, and rows that are struck out. */
function shownLines(text: string): string[] {
  return text.split('\n').map((line) => stripVTControlCharacters(line).replace(HIDDEN, ''));
}

export function isMarkdown(text: string): boolean {
  return shownLines(text).some(
    (line, index, lines) => FENCE.test(line) || (isRule(line) && lines[index - 1]?.includes('|')),
  );
}

function cellsOf(text: string): string[] {
  const inner = text.trim().replace(/^\||(?<!\\)\|$/g, '');
  return inner.split(/(?<!\\)\|/).map((cell) =>
    cleanCell(cell.replaceAll('&nbsp;', ' '))
      .replace(/^(\*\*|__|\*|`|\$)(.+)\1$/, '$2')
      .replace(/^`(.+)`$/, '$1')
      .replace(/^(\*\*|\*|`|\$)([\d.,]+)\1(?= ?\p{L}+$)/u, '$2')
      .replace(/\\([|_*])/g, '$1'),
  );
}

export function markdownBlocks(text: string): Block[] {
  const texts = shownLines(text);
  const blocks: Block[] = [];
  let heading: string | undefined;
  for (let index = 0; index < texts.length; index++) {
    const current = texts[index] as string;
    const [, fence, language = ''] = FENCE.exec(current) ?? [];
    const line = index + 1;
    if (fence) {
      for (index++; index < texts.length && !texts[index]?.trimStart().startsWith(fence); ) index++;
      blocks.push({ heading, line, language, text: texts.slice(line, index).join('\n') });
    } else if (current.includes('|') && isRule(texts[index + 1])) {
      const lines: Line[] = [{ line, cells: cellsOf(current) }];
      // A blank line ends a table on the page, but the rows after it are still meant as tasks.
      for (index += 2; index < texts.length; index++) {
        const row = texts[index] as string;
        if (row.trim() === '' || isRule(row)) continue;
        const startsAnother = isRule(texts[index + 1]) && texts[index - 1]?.trim() === '';
        if (!row.includes('|') || startsAnother) break;
        // Twice the limit is enough to have the table refused.
        const cells = lines.length > 2 * MOST_ROWS ? [] : cellsOf(row);
        if (cells.some(Boolean)) lines.push({ line: index + 1, cells });
      }
      index--;
      blocks.push({ heading, line, lines });
    } else heading = /^#{1,6} +(.+)/.exec(current)?.[1]?.trim() ?? heading;
  }
  return blocks;
}
