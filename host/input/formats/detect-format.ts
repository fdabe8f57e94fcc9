// Tells the formats of text apart: by content, because names mislead.
import { isMarkdown } from './markdown.ts';

type Format = 'csv' | 'json' | 'yaml' | 'xml' | 'markdown' | 'tuples';

const SAMPLE_LINES = 300;
const SAMPLE_WIDTH = 1000;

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
  const hasStructure = lines.some((line) =>
    /^\s*(- +(\S[^:,]*:( |$)|[[{])|[^\s,][^,:]*:\s*($|\{.*:))/.test(line),
  );
  return (
    hasStructure &&
    isMost(lines, (line) => /^\s*(- |---|[^\s,:][^,:]*:(\s|$))/.test(line)) &&
    lines.some((line) => /^(\s|- )|\{/.test(line))
  );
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

/** `extension` is that of the file's name, or the language of a fenced block. */
export function formatOf(text: string, extension: string): Format {
  const is = (names: RegExp): boolean => names.test(extension.toLowerCase());
  const trimmed = text.trimStart();
  if (/^(```|~~~)/.test(trimmed)) return 'markdown';
  if (/^<(\?xml|!(?!--)|simulation)/.test(trimmed) || is(/^xml$/)) return 'xml';
  if (is(/^ya?ml$/)) return 'yaml';
  const lines = trimmed.split('\n', 10 * SAMPLE_LINES).map((line) => line.slice(0, SAMPLE_WIDTH));
  const code = lines
    .join('\n')
    .replace(/\/\*[\s\S]*?(\*\/|$)|(^|\s)\/\/.*/g, ' ')
    .trimStart();
  if (isJson(code) || is(/^jsonc?$/)) return 'json';
  if (isMarkdown(text)) return 'markdown';
  if (/^<!--/.test(trimmed) && text.includes('<simulation')) return 'xml';
  const content = code
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, ''))
    .filter((line) => line.trim())
    .slice(0, SAMPLE_LINES);
  if (isYaml(content)) return 'yaml';
  if (is(/^(c|h|cc|cpp|hpp|py|rs|java)$/) || isTuples(content)) return 'tuples';
  return /^(\{|\[\s*[[{])/.test(code) ? 'json' : 'csv';
}
