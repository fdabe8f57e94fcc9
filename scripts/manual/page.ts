// Follows one page of the manual, as its reader would.
import { readdirSync } from 'node:fs';
import type { Place } from '../rigs/installs.ts';
import { type Command, commandsOf } from './commands.ts';
import { faultOf, faultWithoutBoard, needsBoard, reasonNotToRun } from './expectations.ts';
import { Shell } from './shell.ts';

export const OUTCOMES = [
  'passed',
  'passed on a virtual board',
  'found no board, as it should',
  'not run',
  'FAILED',
] as const;

export interface Result {
  command: string;
  outcome: (typeof OUTCOMES)[number];
  reason?: string;
  output?: string;
}

/** The flags of `edf flash` that `edf emulate` takes too. */
const HARDWARE =
  /--(design|slots|time-bits|hdl|core|top|board) \S+|--(dispatcher|lean|release-unit|self-test)\b/g;
/** On a virtual board, the seconds that `kernel` and `exec` are given would take too long. */
const CHEAP = /\bedf (schedule|regress|cycles|run) /;

function judged(
  { text }: Command,
  success: Result['outcome'],
  reason: string | undefined,
  output: string,
): Result {
  return reason ? { command: text, outcome: 'FAILED', reason, output } : { command: text, outcome: success };
}

class Reader {
  /** The hardware that the page last told its reader to flash, as flags. */
  #flashed: string | undefined;
  #boards = 0;

  constructor(
    private readonly shell: Shell,
    private readonly place: Place,
  ) {}

  async follow(command: Command): Promise<Result> {
    const reason = reasonNotToRun(command, this.place);
    if (reason) return { command: command.text, outcome: 'not run', reason };
    if (needsBoard(command)) return this.#withoutRealBoard(command);
    // The folder was given these two before the page began.
    if (/^npx edf init\s*(#|$)/.test(command.text)) await this.shell.run('rm -rf examples hdl');
    const ran = await this.shell.run(command.text);
    return judged(command, 'passed', faultOf(command, ran), ran.output);
  }

  async #withoutRealBoard(command: Command): Promise<Result> {
    const { text } = command;
    if (readdirSync('/dev').some((name) => /^(ttyUSB|ttyACM|cu\.usb)/.test(name)))
      return {
        command: text,
        outcome: 'not run',
        reason: 'it could write to the USB device that is plugged in',
      };
    if (/\bedf flash /.test(text)) this.#flashed = (text.match(HARDWARE) ?? []).join(' ');
    if (this.#flashed === undefined || !CHEAP.test(text)) {
      const ran = await this.shell.run(text);
      return judged(command, 'found no board, as it should', faultWithoutBoard(ran), ran.output);
    }
    const port = `./virtual-board-${++this.#boards}`;
    const started = await this.shell.run(
      `socat PTY,link=${port},rawer EXEC:'npx edf emulate ${this.#flashed}' &`,
    );
    const ran =
      started.code === 0 ? await this.shell.run(text.replace(/--port \S+/, `--port ${port}`)) : started;
    return judged(command, 'passed on a virtual board', faultOf(command, ran), ran.output);
  }
}

/** A reader's environment has no trace of the `npm run` that started us. */
function readersEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  const PATH = env.PATH?.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':');
  // Or npx would fetch a stranger's `edf`, were ours missing.
  return { ...Object.fromEntries(kept), PATH, npm_config_yes: 'false' };
}

/** `cwd` is a clone, or a project with edf-hil installed. */
export async function runPage(
  markdown: string,
  { place, cwd, env = process.env }: { place: Place; cwd: string; env?: NodeJS.ProcessEnv },
  onResult?: (result: Result) => void,
): Promise<Result[]> {
  const commands = commandsOf(markdown);
  const shell = new Shell(cwd, readersEnvironment(env));
  try {
    if (place !== 'clone' && commands.length > 0) {
      const { code, output } = await shell.run('npx edf init');
      if (code !== 0) throw new Error(`edf init failed:\n${output}`);
    }
    const reader = new Reader(shell, place);
    const results: Result[] = [];
    for (const command of commands) {
      const result = await reader.follow(command);
      onResult?.(result);
      results.push(result);
    }
    return results;
  } finally {
    shell.close();
  }
}
