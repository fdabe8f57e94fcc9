// Tells a file's format, and finds the parts of it that may hold the tasks.
import { InputError } from '../base/errors.ts';
import { describesTasks } from './cells/title-meaning.ts';
import { MOST_COLUMNS, MOST_TABLES, MOST_VALUES, tooMany } from './file/limits.ts';
import type { Source } from './file/source.ts';
import { decodeText, type TextFile } from './file/text-file.ts';
import { csvCandidate } from './formats/csv.ts';
import { formatOf } from './formats/detect-format.ts';
import { type Block, markdownBlocks } from './formats/markdown.ts';
import type { ReadTaskSet } from './sets/reading.ts';
import { choose } from './table/choose.ts';
import { type Candidate, type Grid, LIKENESS } from './table/grid.ts';
import { rowCandidate } from './table/grid-from-rows.ts';

/** A table, or a format that holds nothing but periodic tasks, and is read only if those are wanted. */
export type Content = Grid | { readTasks(): ReadTaskSet };
type Found = Candidate<Content>[];

const WORKBOOK_SIGNS = ['504b0304', 'd0cf11e0'];

const whole = (readTasks: () => ReadTaskSet): Found => [
  { likeness: LIKENESS.tasks, open: () => ({ readTasks }) },
];

/** Each reader is loaded only now, to keep the common case quick to start. */
async function textCandidates(source: TextFile, extension: string): Promise<Found> {
  const format = formatOf(source, extension);
  if (format === 'csv' || format === 'tuples') {
    const lists = format === 'csv' ? [] : (await import('./formats/tuples.ts')).tupleCandidates(source);
    return lists.length > 0 ? lists : [csvCandidate(source)];
  }
  if (format === 'xml') {
    const { parseSimulation, readSimso } = await import('./sets/simso.ts');
    const simulation = parseSimulation(source);
    return whole(() => readSimso(simulation, source));
  }
  if (format === 'markdown') {
    const blocks = markdownBlocks(source.text);
    if (blocks.length > MOST_TABLES) throw source.error(tooMany('tables', MOST_TABLES));
    return (await Promise.all(blocks.map((block) => blockCandidates(block, source)))).flat();
  }
  const tree =
    format === 'json'
      ? new (await import('./formats/json.ts')).JsonDocument(source, MOST_VALUES)
      : (await import('./formats/yaml.ts')).parseYaml(source);
  const { isRtApp, readRtApp } = await import('./sets/rt-app.ts');
  if (isRtApp(tree)) return whole(() => readRtApp(tree));
  return (await import('./formats/tree-search.ts')).treeCandidates(tree);
}

async function blockCandidates(block: Block, source: TextFile): Promise<Found> {
  const { heading, line } = block;
  if ('lines' in block)
    return [rowCandidate({ source, format: 'Markdown', table: heading, lines: block.lines, usualMark: '.' })];
  try {
    // Blank lines in place of what stands above keep the numbers of the lines.
    const text = '\n'.repeat(line) + block.text.replace(/^\s*(```|~~~).*/gm, '');
    const found = await textCandidates({ ...source, text }, block.language);
    return found.map((own) => ({ ...own, name: own.name ?? heading, line: own.line ?? line }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A page may show any code, so this matters only if it seems to hold tasks, or the page has nothing better.
    const open = (): never => {
      throw error;
    };
    const isTasks = describesTasks(block.text.match(/\b\w{1,40}(?="? ?:)/g)?.slice(0, MOST_COLUMNS) ?? []);
    return [{ name: heading, line, likeness: isTasks ? LIKENESS.tasks : LIKENESS.nothing + 0.5, open }];
  }
}

export async function contentOf(bytes: Buffer, source: Source): Promise<Content> {
  const candidates = WORKBOOK_SIGNS.includes(bytes.toString('hex', 0, 4))
    ? await (await import('./formats/workbook.ts')).sheetCandidates(bytes, source)
    : await textCandidates(await decodeText(bytes, source), /\.(\w+)$/.exec(source.file)?.[1] ?? '');
  if (candidates.length > MOST_TABLES) throw source.error(tooMany('tables', MOST_TABLES));
  return choose(candidates, source);
}
