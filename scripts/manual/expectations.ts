// What a page leads its reader to expect of a command.
import type { Place } from '../rigs/installs.ts';
import type { Command } from './commands.ts';
import type { Ran } from './shell.ts';

const NOT_RUN: [command: RegExp, reason: string, places?: Place[]][] = [
  [/\b(sudo|apt|apt-get|brew)\s/, 'it changes the system'],
  [/^npm (test|run (-s )?(test:\w+|mutate|matrix|wine|manual))\b|^\.ci\/run/, 'it runs a whole suite'],
  [/^npm run (-s )?prove(?! -- ticker)/, 'it runs a whole suite of proofs'],
  [/^npm run (-s )?bench\b/, 'it runs the benchmark'],
  [/^npm (start|run|ci|pack)\b/, 'it is for a clone', ['tarball', 'git-url']],
  [/^npx edf init\s*(#|$)/, 'a clone has examples/ and hdl/ already', ['clone']],
];

export function reasonNotToRun({ text }: Command, place: Place): string | undefined {
  return NOT_RUN.find(([command, , places]) => command.test(text) && (places?.includes(place) ?? true))?.[1];
}

export function needsBoard({ text }: Command): boolean {
  return (
    /\bedf (flash|bringup) |--port (auto|\/dev\/|COM)/.test(text) && !/--(simulate|dry-run|help)/.test(text)
  );
}

/** 0, unless a comment on the command gives an exit code, or its output shows a failure. */
function exitCodeOf({ text, shown }: Command): number {
  const said = /#.*\bexits? (?:code |with )+(\d+)/.exec(text)?.[1];
  if (said) return Number(said);
  // It prints the code, which is then among the lines that are compared.
  if (/; echo .*\$\?/.test(text)) return 0;
  if (shown.some((line) => line.startsWith('error:'))) return 2;
  return shown.some((line) => line.startsWith('Mismatch in ')) ? 1 : 0;
}

/** Without its spacing, its wall-clock times and a seed that was drawn at random. */
function steady(line: string): string {
  return line
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/\bin [\d.,]+ s\b/, 'in some s')
    .replace(/\bseed \d{5,}/, 'seed some');
}

/** The first shown line that the output lacks, in order. `...` stands for anything. */
function firstMissing(shown: string[], output: string): string | undefined {
  let rest = output.split('\n').map(steady);
  return shown.find((line) => {
    if (['', '...'].includes(line.trim())) return false;
    const parts = steady(line).split('...');
    const pattern = new RegExp(`^${parts.map((part) => part.trim().replace(/\W/g, '\\$&')).join('.*')}$`);
    const at = rest.findIndex((real) => pattern.test(real));
    rest = rest.slice(at + 1);
    return at < 0;
  });
}

export function faultOf(command: Command, { code, output }: Ran): string | undefined {
  const wanted = exitCodeOf(command);
  if (code === null) return 'it hung, or ended its shell or its background job';
  if (code !== wanted) return `exit code ${code}, where the page suggests ${wanted}`;
  const missing = firstMissing(command.shown, output);
  return missing && `the output lacks the line: ${missing}`;
}

const NO_BOARD =
  /^error: .*(cannot open the board|no serial port|ports cannot be listed|\/dev\/\S+ does not exist)/m;

export function faultWithoutBoard({ code, output }: Ran): string | undefined {
  return code === 3 && NO_BOARD.test(output) ? undefined : `exit code ${code}, and not 3 for a missing board`;
}
