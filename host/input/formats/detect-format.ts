// Tells the formats of text apart: by content, because names mislead.
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import type { TextFile } from '../file/text-file.ts';
import { isMarkdown } from './markdown.ts';

type Format = 'csv' | 'json' | 'yaml' | 'xml' | 'markdown' | 'tuples';

const SAMPLE_LINES = 300;
const SAMPLE_WIDTH = 1000;
const C_COMMENT = /\/\*[\s\S]*?(\*\/|$)|(^|\s)\/\/.*/g;

const numbersIn = (text: string): number => (text.match(/(?<![\p{L}\d_.])\d[\d.]*/gu) ?? []).length;
const isMost = (lines: string[], test: (line: string) => boolean): boolean =>
  2 * lines.filter(test).length > lines.length;

/** A CSV title may start with a bracket too, and so do C initialisers and Python's lists. */
function isJson(start: string): boolean {
  const isOnePerLine = /^\{.*\}[ \t]*\n\s*\{/.test(start);
  if (/^\{\s*("[^"\n]*"\s*:|\}\s*$)/.test(start)) return !isOnePerLine;
  return /^\[\s*(\{\s*("[^"\n]*"\s*:|\})|\]\s*$|\[\s*\[)/.test(start);
}

function isYaml(lines: string[]): boolean {
  const has = (sign: RegExp): boolean => lines.some((line) => sign.test(line));
  const isKeyed = isMost(lines, (line) => /^\s*(- |---|[^\s,:][^,:]*:(\s|$))/.test(line));
  return isKeyed && has(/^\s*(- +(\S[^:,]*:( |$)|[[{])|[^\s,][^,:]*:\s*($|\{.*:))/) && has(/^(\s|- )|\{/);
}

function isTuples(lines: string[]): boolean {
  const withoutGroups = (line: string): string => line.replace(/[([{<⟨][^()[\]{}<⟨]*[)\]}>⟩]/g, ' ');
  const rows = lines.map((line) => line.replace(/^\s*\d+[.):]\s+/, '')).filter((line) => numbersIn(line) > 1);
  const isBracketed = (line: string): boolean =>
    numbersIn(withoutGroups(withoutGroups(line))) === 0 ||
    (/^[^\d]*[[({].*[\])}]\W*$/.test(line) &&
      numbersIn(withoutGroups(withoutGroups(line))) < 2 &&
      !/^\S*\d+\S*,/.test(line));
  return isMost(rows, isBracketed) || lines.some((line) => /=\s*[[{]\s*$/.test(line));
}

/** What is not read: the endings of its files, and its sign in a line. */
const REFUSED: [string, RegExp, RegExp][] = [
  ['LaTeX', /^(la)?tex$/, /\\begin\{(tabular|longtable|array|document)/],
  ['a launch script', /^((ba)?sh|bat|ps1|launch)$/, /^#!.*\b(ba|da|z)?sh\b|^(sudo )?chrt +-/],
];

/** `extension` is that of the file's name, or the language of a fenced block. */
export function formatOf({ error, text }: TextFile, extension: string): Format {
  const is = (names: RegExp): boolean => names.test(extension.toLowerCase());
  const trimmed = text.trimStart();
  if (/^(```|~~~)/.test(trimmed)) return 'markdown';
  if (/^<(\?xml|!(?!--)|simulation)/.test(trimmed) || is(/^xml$/)) return 'xml';
  if (is(/^ya?ml$/)) return 'yaml';
  const lines = trimmed.split('\n', 10 * SAMPLE_LINES).map((line) => line.slice(0, SAMPLE_WIDTH));
  const code = lines.join('\n').replace(C_COMMENT, ' ').trimStart();
  if (isJson(code) || is(/^jsonc?$/)) return 'json';
  if (isMarkdown(text)) return 'markdown';
  const [what] = REFUSED.find(([, ending, sign]) => is(ending) || lines.some((it) => sign.test(it))) ?? [];
  const advice = `Copy the times of its tasks into a CSV file with the header ${USUAL_HEADER.tasks},deadline.`;
  if (what) throw error(`is ${what}, which is not read`, undefined, advice);
  if (/^<!--/.test(trimmed) && text.includes('<simulation')) return 'xml';
  const bare = code.split('\n').map((line) => line.replace(/(^|\s)#.*/, ''));
  const content = bare.filter((line) => line.trim()).slice(0, SAMPLE_LINES);
  if (isYaml(content)) return 'yaml';
  if (is(/^(c|h|cc|cpp|hpp|py|rs|java)$/) || isTuples(content)) return 'tuples';
  return /^(\{|\[\s*[[{])/.test(code) ? 'json' : 'csv';
}
