import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';

/** Only to end a hung run: a cold cache means placing a system on a chip. */
const PATIENCE_MS = 30 * 60_000;
const ENDED = /<<command ended with (\d+)>>/;
/** What `edf emulate` says once it answers. A reader would wait for it too. */
const READY = /ready:|<<job ended>>/;

export interface Ran {
  /** Null if it hung, or ended the shell. */
  code: number | null;
  output: string;
}

/** One bash for a whole page, so that `cd` and variables last as they do for a reader. */
export class Shell {
  readonly #bash;
  #output = '';
  #lastCode = 0;
  #isOpen = true;

  constructor(cwd: string, env: NodeJS.ProcessEnv) {
    // In a process group of its own, so that its background jobs end with it.
    this.#bash = spawn('bash', [], { cwd, env, detached: true, stdio: ['pipe', 'pipe', 'ignore'] });
    this.#bash.stdin.on('error', this.close);
    this.#bash.on('exit', this.close);
    this.#bash.stdout.setEncoding('utf8').on('data', (text: string) => {
      this.#output += text;
    });
    process.on('exit', this.close);
  }

  async run(command: string): Promise<Ran> {
    const inBackground = /&\s*(#.*)?$/.test(command);
    const text = command.replace(/^(.*)&\s*(#.*)?$/s, '{ $1; echo "<<job ended>>"; } &');
    const quoted = `'${text.replaceAll("'", "'\\''")}'`;
    this.#output = '';
    this.#bash.stdin.write(
      `(exit ${this.#lastCode}); eval ${quoted} </dev/null 2>&1; echo "<<command ended with $?>>"\n`,
    );
    const hasEnded = (await this.#waitFor(ENDED)) && (!inBackground || (await this.#waitFor(READY)));
    const output = stripVTControlCharacters(this.#output.replace(ENDED, ''));
    if (!hasEnded) this.close();
    if (!hasEnded || output.includes('<<job ended>>')) return { code: null, output };
    this.#lastCode = Number(ENDED.exec(this.#output)?.[1]);
    return { code: this.#lastCode, output };
  }

  async #waitFor(sign: RegExp): Promise<boolean> {
    const deadline = performance.now() + PATIENCE_MS;
    while (!sign.test(this.#output) && this.#isOpen && performance.now() < deadline) await sleep(20);
    return sign.test(this.#output);
  }

  readonly close = (): void => {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    process.off('exit', this.close);
    try {
      process.kill(-(this.#bash.pid as number));
    } catch {
      // They have all ended.
    }
  };
}
