// One object of an rt-app file, and the jobs that a thread's events make.
import Fraction from 'fraction.js';
import { quoted } from '../../base/text.ts';
import { parseQuantity } from '../cells/quantity.ts';
import type { Node, Tree } from '../formats/tree.ts';

const ZERO = new Fraction(0);

/** A thread, a phase or a timer. */
export class Section {
  readonly name: string;
  readonly node: Node;
  readonly members: [string, Node][];
  readonly tree: Tree;
  /** The keys that have a part in the answer, and as what. Shared by a whole file. */
  readonly #uses: Map<string, string>;

  constructor(tree: Tree, name: string, node: Node, uses: Map<string, string>) {
    this.tree = tree;
    this.name = name;
    this.node = node;
    this.members = tree.members(node, quoted(name));
    this.#uses = uses;
  }

  inner(name: string, node: Node): Section {
    return new Section(this.tree, name, node, this.#uses);
  }

  /** As in rt-app, the last of a repeated key counts. */
  get(key: string): Node | undefined {
    return this.members.findLast(([name]) => name === key)?.[1];
  }

  text(key: string): string | undefined {
    const node = this.get(key);
    return node && this.tree.textOf(node, key);
  }

  number(key: string, node = this.get(key)): Fraction | undefined {
    if (!node) return undefined;
    const at = { file: this.tree.source.file, line: this.tree.lineOf(node) };
    const { value, unit } = parseQuantity(this.tree.textOf(node, key), key, at);
    return unit ? this.tree.fail(node, `${key} must be a plain number`) : value;
  }

  /** The first of these keys that is above 0, which to rt-app means that it is given. */
  setting(...keys: string[]): { key: string; value: Fraction } | undefined {
    return keys.map((key) => ({ key, value: this.number(key) ?? ZERO })).find(({ value }) => value.n !== 0n);
  }

  warn(message: string, node = this.node): void {
    this.tree.source.warn(message, this.tree.lineOf(node), this.name);
  }

  leaveOut(key: string, why: string, node = this.node): void {
    this.tree.source.leaveOut(key, why, this.tree.lineOf(node));
  }

  use(key: string, as: string): void {
    this.#uses.set(key, as);
  }

  /** The phases that are ever run; a thread without any is its own. */
  phases(): Section[] {
    const listed = this.get('phases');
    const all = (listed ? this.tree.members(listed, '"phases"') : []).map((own) => this.inner(...own));
    const endless = all.findIndex((phase) => phase.text('loop') === '-1');
    const reached = all.slice(0, endless + 1 || undefined).filter((phase) => phase.text('loop') !== '0');
    // Before "phases" meant stages, it listed the resources that a thread takes within its "exec".
    return reached.length === 0 || this.get('exec') || this.get('lock_order') ? [this] : reached;
  }
}

export interface Activity {
  /** The work between one tick of a timer and the next. */
  jobs: { work: Fraction; period: Fraction }[];
  /** All the work of one round through the phases. */
  work: Fraction;
  workKeys: string[];
}

/** An event's key may carry a suffix, to tell repeats apart. */
const isWork = (key: string): boolean => /^(run|exec$)/.test(key);

export function activityOf(thread: Section, reservedPeriod: Fraction | undefined): Activity {
  const phases = thread.phases();
  const jobs: Activity['jobs'] = [];
  const workKeys = new Set<string>();
  let pending = ZERO;
  const tick = (period: Fraction | undefined): void => {
    if (!period) return;
    jobs.push({ work: pending, period });
    pending = ZERO;
  };
  const play = (phase: Section): void => {
    for (const [key, node] of phase.members) {
      if (key.startsWith('timer')) tick(phase.inner(key, node).number('period'));
      // Under SCHED_DEADLINE, a thread that yields waits for its next period.
      if (key.startsWith('yield')) tick(reservedPeriod);
      if (!isWork(key)) continue;
      pending = pending.add(phase.number(key, node) ?? 0);
      workKeys.add(key.replace(/^(runtime|run).*/, '$1'));
    }
    if (phase !== thread && phase.get('exec')) tick(phase.number('period'));
  };
  const playRound = (): void => {
    for (const phase of phases) {
      const isOnce = phase === thread || phase.text('loop') === '-1';
      const loops = (isOnce ? undefined : phase.number('loop')) ?? new Fraction(1);
      const [jobsBefore, workBefore] = [jobs.length, pending];
      play(phase);
      // A second pass shows all that further ones would.
      if (jobs.length === jobsBefore) pending = workBefore.add(pending.sub(workBefore).mul(loops));
      else if (loops.gt(1) || phase.text('loop') === '-1') play(phase);
    }
  };
  playRound();
  const work = jobs.reduce((sum, job) => sum.add(job.work), pending);
  // What follows the last tick belongs to the first job of the next round.
  if (jobs.length > 0 && (phases[0] === thread || phases.at(-1)?.text('loop') !== '-1')) playRound();
  return { jobs: jobs.filter((job) => job.work.n !== 0n || work.n === 0n), work, workKeys: [...workKeys] };
}
