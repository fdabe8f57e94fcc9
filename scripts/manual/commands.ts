// The commands of a page, and the output that it shows for them.
import { spawnSync } from 'node:child_process';
import { marked } from 'marked';

export interface Command {
  text: string;
  /** The lines below it in a `console` block. */
  shown: string[];
}

/** As after a backslash, or inside a loop, a quote or a here-document. */
function goesOn(text: string): boolean {
  const { stderr } = spawnSync('bash', ['-n', '-c', text], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  return text.endsWith('\\') || /end.of.file|unexpected EOF/.test(stderr);
}

function commandsIn(block: string, prompt: string): Command[] {
  const commands: Command[] = [];
  for (const line of block.split('\n')) {
    const last = commands.at(-1);
    if (last?.shown.length === 0 && goesOn(last.text)) last.text += `\n${line}`;
    else if (!line.startsWith(prompt)) last?.shown.push(line);
    else if (!/^\s*(#|$)/.test(line.slice(prompt.length)))
      commands.push({ text: line.slice(prompt.length), shown: [] });
  }
  return commands;
}

/** Each line of an `sh` block, and each line of a `console` block that begins with `$ `. */
export function commandsOf(markdown: string): Command[] {
  const commands: Command[] = [];
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type !== 'code') return;
    if (token.lang === 'sh') commands.push(...commandsIn(token.text, ''));
    if (token.lang === 'console') commands.push(...commandsIn(token.text, '$ '));
  });
  return commands;
}
