import { ToolError } from '../../../host/base/errors.ts';
import type { Sources } from '../../../host/toolchain/sources.ts';
import type { Parameters } from '../../../host/toolchain/yosys.ts';

/** A change to one file of the Verilog. */
export interface Fault {
  /** The label of the assertion that must fail. */
  breaks: string;
  file: string;
  from: string;
  to: string;
}

/** A harness wire, its width, and the signal inside the design that drives it. */
export type Probe = [wire: string, width: number, signal: string];

export interface Proof {
  name: string;
  /** A module in test/formal. */
  harness: string;
  /** Further modules there that it uses. */
  helpers?: string[];
  parameters: Parameters;
  /** The instance whose `asks_` assertions are assumed. All others in the design are proven. */
  assumes?: string;
  /** The instance whose `gives_` assertions are assumed, because another proof has them. */
  reliesOn?: string;
  /** Cycles of k-induction. Without it, ABC looks for an inductive invariant itself. */
  depth?: number;
  /**
   * In place of that: the harness does its own induction, over runs of so many cycles. After the first cycle,
   * which is not `begun`, each probe shows what its signal was in the last cycle that is not `over`.
   */
  cycles?: number;
  /** Looks for a fault's effect from any state in which the assertions have held, if power-on is too far away. */
  searchesFromAnywhere?: boolean;
  /** Left to `npm run prove -- --all`. */
  slow?: boolean;
  probes?: Probe[];
  /** Changes the sources that the harness sees. */
  prepare?(sources: Sources): Promise<Sources>;
  /** Labels of cover statements that must be reached, which shows that the assumptions leave room. */
  goals?: string[];
  faults: Fault[];
}

export function edited(sources: Sources, { file, from, to }: Omit<Fault, 'breaks'>): Sources {
  const parts = (sources.files[file] ?? '').split(from);
  if (parts.length !== 2)
    throw new ToolError(`${file} must hold "${from}" exactly once, for a proof to replace it`);
  return { ...sources, files: { ...sources.files, [file]: parts.join(to) } };
}

/** Faults by file: the label that each breaks, the text that it replaces, and what it puts there. */
export function faultsIn(files: Record<string, [breaks: string, from: string, to: string][]>): Fault[] {
  return Object.entries(files).flatMap(([file, faults]) =>
    faults.map(([breaks, from, to]) => ({ breaks, file, from, to })),
  );
}

export function probesOfEach(slots: number, probes: (slot: number) => Probe[]): Probe[] {
  return Array.from({ length: slots }, (_, slot) => probes(slot)).flat();
}

/** Harness wires that have the names of signals in an instance. */
export function wiresOf(instance: string, widths: Record<string, number>): Probe[] {
  return Object.entries(widths).map(([wire, width]) => [wire, width, `${instance}.${wire}`]);
}

/** Likewise for its ports, less their `_i` or `_o`. */
export function portsOf(instance: string, direction: 'i' | 'o', widths: Record<string, number>): Probe[] {
  return wiresOf(instance, widths).map(([wire, width, signal]) => [wire, width, `${signal}_${direction}`]);
}

/** A harness array that shows the words of an edf_ram. */
export function wordsOf(array: string, ram: string, count: number, width: number): Probe[] {
  return probesOfEach(count, (word) => [[`${array}[${word}]`, width, `${ram}.words[${word}]`]]);
}

export function idBits(slots: number): number {
  return Math.ceil(Math.log2(slots));
}
