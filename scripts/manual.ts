// `npm run manual -- [PLACE...] [PAGE...]`: runs the manual's commands, by default of every page in every place.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../host/base/paths.ts';
import { inScratchFolder, lastLines } from '../host/toolchain/native-tool.ts';
import { OUTCOMES, type Result, runPage } from './manual/page.ts';
import { install, PLACES, restore } from './rigs/installs.ts';
import { withPython } from './rigs/python.ts';

const PAGES = [
  'README.md',
  ...['docs', 'examples'].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.md'))
      .map((name) => `${folder}/${name}`),
  ),
];

const named = process.argv.slice(2);
const unknown = named.find((name) => ![...PLACES, ...PAGES].includes(name));
if (unknown) {
  console.error(`${unknown} is neither a place (${PLACES.join(', ')}) nor a page, such as docs/commands.md`);
  process.exit(2);
}

function chosen<T extends string>(all: readonly T[]): readonly T[] {
  return all.some((name) => named.includes(name)) ? all.filter((name) => named.includes(name)) : all;
}

function print({ command, outcome, reason, output }: Result): void {
  console.log(`  ${outcome}${reason ? ` (${reason})` : ''}: ${command.split('\n')[0]}`);
  if (output) console.log(lastLines(output, 30).replace(/^/gm, '    | '));
}

// An exit, unlike a signal, ends the page's shell.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

const counts: string[] = [];
for (const place of chosen(PLACES)) {
  const results: Result[] = [];
  await inScratchFolder({}, async (folder) => {
    const cwd = await install(place, folder);
    for (const page of chosen(PAGES)) {
      console.log(`${place}: ${page}`);
      const markdown = readFileSync(
        join(place === 'clone' ? cwd : `${cwd}/node_modules/edf-hil`, page),
        'utf8',
      );
      const run = (env: NodeJS.ProcessEnv): Promise<Result[]> =>
        runPage(markdown, { place, cwd, env }, print);
      // A page's `pip install` goes into an empty virtual environment.
      results.push(
        ...(await (markdown.includes('pip install') ? withPython(['pip'], run) : run(process.env))),
      );
      await restore(cwd);
    }
  });
  const count = (wanted: string): number => results.filter(({ outcome }) => outcome === wanted).length;
  counts.push(
    `${place}: ${results.length} commands; ${OUTCOMES.map((name) => `${count(name)} ${name}`).join('; ')}`,
  );
  if (count('FAILED') > 0) process.exitCode = 1;
}
console.log(`\n${counts.join('\n')}`);
