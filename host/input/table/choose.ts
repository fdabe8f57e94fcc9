// Of a file's sheets, tables or lists, the one that holds the tasks. The others must not change the verdict.
import { quoted, shortList } from '../../base/text.ts';
import { concernOf } from '../cells/title-meaning.ts';
import type { Source } from '../file/source.ts';
import { type Candidate, type Grid, LIKENESS } from './grid.ts';
import { withSetsJoined } from './join.ts';

function describe({ name, line }: Candidate<unknown>): string {
  return [name && quoted(name), line && `on line ${line}`].filter(Boolean).join(' ') || 'the table';
}

export function choose<T extends object>(all: Candidate<T | Grid>[], source: Source): T | Grid {
  const { table, columns } = source.options;
  const heeded = all.filter(({ name }) => !name || !source.ignores(name));
  const candidates = withSetsJoined(heeded, table === undefined);
  const best = candidates.reduce((most, { likeness }) => Math.max(most, likeness), 0);
  // With --columns, any table of numbers will do if none has a header that does.
  const least = best > LIKENESS.someColumns || !columns ? best : Math.min(best, LIKENESS.numbers);
  const likely = candidates.filter(({ likeness }) => likeness >= least);
  const choices = shortList(likely.map((candidate, index) => `${index + 1} is ${describe(candidate)}`));
  const advice = `Choose one with --table, by its name or number: ${choices}.`;
  let [chosen] = likely;
  if (table !== undefined) {
    const wanted = String(table).trim().toLowerCase();
    const named = candidates.filter(({ name }) => name?.toLowerCase() === wanted);
    chosen = named.length === 1 ? named[0] : likely[Number(wanted) - 1];
    if (!chosen) throw source.error(`has no single table ${quoted(String(table))}`, undefined, advice);
  } else if (likely.length > 1 && (best > LIKENESS.someColumns || (columns && best > LIKENESS.nothing)))
    throw source.error(`has ${likely.length} tables of tasks`, undefined, advice);
  if (!chosen) throw source.error('has no table');
  const content = chosen.open();
  if (!('skipped' in content)) return content;
  for (const other of candidates.filter((own) => own !== chosen)) {
    const { name = '', line, likeness } = other;
    for (const [title, cells] of likeness < best - 0.5 ? (other.columns?.() ?? []) : []) {
      const why = concernOf(title, cells);
      if (why) source.leaveOut(name || title, `it has ${quoted(title)}, and ${why}`, line);
    }
    // The root of a JSON or YAML file has no name, and its keys are listed.
    const isListed = name ? content.skipped.includes(quoted(name.split('.')[0] ?? '')) : !other.columns;
    if (likeness >= LIKENESS.numbers && !isListed) content.skipped.push(`the table ${describe(other)}`);
  }
  return content;
}
