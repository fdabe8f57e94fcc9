// Tells a file's format, and finds the one part of it that holds the tasks.
import { InputError } from '../base/errors.ts';
import { quoted, shortList } from '../base/text.ts';
import { MOST_TABLES, MOST_VALUES, tooMany } from './file/limits.ts';
import type { ReadOptions } from './file/options.ts';
import { decodeText, type Source, type TextFile } from './file/text-file.ts';
import { csvCandidate } from './formats/csv.ts';
import { formatOf } from './formats/detect-format.ts';
import { type Block, markdownBlocks } from './formats/markdown.ts';
import type { ReadTaskSet } from './sets/reading.ts';
import { type Candidate, type Grid, LIKENESS } from './table/grid.ts';
import { rowCandidate } from './table/grid-from-rows.ts';

/** A table, or a format that holds nothing but periodic tasks, and is read only if those are wanted. */
export type Content = Grid | { readTasks(): ReadTaskSet };

const WORKBOOK_SIGNS = ['504b0304', 'd0cf11e0'];

function whole(readTasks: () => ReadTaskSet): Candidate<Content>[] {
  return [{ name: undefined, line: undefined, likeness: LIKENESS.tasks, open: () => ({ readTasks }) }];
}

/** Each reader is loaded only now, to keep the common case quick to start. */
async function textCandidates(
  source: TextFile,
  options: ReadOptions,
  extension: string,
): Promise<Candidate<Content>[]> {
  const format = formatOf(source.text, extension);
  if (format === 'csv') return [csvCandidate(source, options)];
  if (format === 'tuples') {
    const lists = (await import('./formats/tuples.ts')).tupleCandidates(source, options);
    return lists.length > 0 ? lists : [csvCandidate(source, options)];
  }
  if (format === 'xml') {
    const { parseSimulation, readSimso } = await import('./sets/simso.ts');
    const simulation = parseSimulation(source);
    return whole(() => readSimso(simulation, source, options));
  }
  if (format === 'markdown') {
    const blocks = markdownBlocks(source.text);
    checkCount(blocks, source);
    const found = await Promise.all(blocks.map((block) => blockCandidates(block, source, options)));
    return found.flat();
  }
  const tree =
    format === 'json'
      ? new (await import('./formats/json.ts')).JsonDocument(source, MOST_VALUES)
      : (await import('./formats/yaml.ts')).parseYaml(source);
  const [{ isRtApp, readRtApp }, { treeCandidates }] = await Promise.all([
    import('./sets/rt-app.ts'),
    import('./formats/tree-search.ts'),
  ]);
  return isRtApp(tree) ? whole(() => readRtApp(tree, options)) : treeCandidates(tree, options);
}

async function blockCandidates(
  block: Block,
  source: TextFile,
  options: ReadOptions,
): Promise<Candidate<Content>[]> {
  const { heading, line } = block;
  if ('lines' in block)
    return [
      rowCandidate(
        { source, format: 'Markdown', table: heading, lines: block.lines, usualMark: '.' },
        options,
      ),
    ];
  try {
    // Blank lines in place of what stands above keep the numbers of the lines.
    const text = '\n'.repeat(line) + block.text.replace(/^\s*(```|~~~).*/gm, '');
    const found = await textCandidates({ ...source, text }, options, block.language);
    return found.map((candidate) => ({
      ...candidate,
      name: candidate.name ?? heading,
      line: candidate.line ?? line,
    }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A page may show any code, so this matters only if it has nothing better.
    const open = (): never => {
      throw error;
    };
    return [{ name: heading, line, likeness: LIKENESS.nothing + 0.5, open }];
  }
}

function checkCount(tables: readonly unknown[], { file }: Source): void {
  if (tables.length > MOST_TABLES) throw new InputError(tooMany('tables', MOST_TABLES), { file });
}

function describe({ name, line }: Candidate<Content>): string {
  return [name && quoted(name), line && `on line ${line}`].filter(Boolean).join(' ') || 'the table';
}

function choose(
  candidates: Candidate<Content>[],
  { file }: Source,
  { table, columns }: ReadOptions,
): Content {
  const best = candidates.reduce((most, { likeness }) => Math.max(most, likeness), 0);
  // With --columns, any table of numbers will do if none has a header that does.
  const least = best > LIKENESS.someColumns || !columns ? best : Math.min(best, LIKENESS.numbers);
  const likely = candidates.filter(({ likeness }) => likeness >= least);
  const choices = shortList(likely.map((candidate, index) => `${index + 1} is ${describe(candidate)}`));
  let [chosen] = likely;
  if (table !== undefined) {
    const wanted = String(table).trim().toLowerCase();
    const named = candidates.filter(({ name }) => name?.toLowerCase() === wanted);
    chosen = named.length === 1 ? named[0] : likely[Number(wanted) - 1];
    if (!chosen)
      throw new InputError(`has no single table ${quoted(String(table))}`, {
        file,
        advice: `For --table, ${choices}.`,
      });
  } else if (likely.length > 1 && (best > LIKENESS.someColumns || (columns && best > LIKENESS.nothing))) {
    throw new InputError(`has ${likely.length} tables of tasks`, {
      file,
      advice: `Choose one with --table, by its name or number: ${choices}.`,
    });
  }
  if (!chosen) throw new InputError('has no table', { file });
  const content = chosen.open();
  if ('readTasks' in content) return content;
  const others = candidates.filter((other) => other !== chosen && other.likeness >= LIKENESS.numbers);
  const isListed = ({ name }: Candidate<Content>): boolean =>
    content.skipped.includes(quoted(name?.split('.')[0] ?? ''));
  return {
    ...content,
    skipped: [
      ...content.skipped,
      ...others.filter((other) => !isListed(other)).map((other) => `the table ${describe(other)}`),
    ],
  };
}

export async function contentOf(bytes: Buffer, source: Source, options: ReadOptions): Promise<Content> {
  const candidates = WORKBOOK_SIGNS.includes(bytes.toString('hex', 0, 4))
    ? (await import('./formats/workbook.ts')).sheetCandidates(bytes, source, options)
    : await textCandidates(
        await decodeText(bytes, source, options.encoding),
        options,
        /\.(\w+)$/.exec(source.file)?.[1] ?? '',
      );
  checkCount(candidates, source);
  return choose(candidates, source, options);
}
