// A processor at the exported Verilog's port, cycle by cycle. Its threads call the real driver, whose instructions
// take no time, so they come at the dispatcher faster than any real ones could.
import { DISPATCHER } from '../../../firmware-protocol/dispatcher.ts';
import type { Exported } from '../../../host/operations/export.ts';
import { Simulation } from '../../../host/targets/simulator/simulation.ts';
import { compileExport } from '../../../scripts/rigs/simulated-export.ts';
import { masterOf, type Pins, type WishbonePort } from '../../../scripts/rigs/wishbone.ts';
import { compileDriver, type Driver, loadDriver } from './driver.ts';

/** Of an access that does not wait. */
export const ACCESS_CYCLES = 2;

const USAGE_LAG = 20;

export interface Rig {
  /** The hardware, just powered on. */
  powerOn(): Pins;
  driver: WebAssembly.Module;
}

export async function rigOf(exported: Exported): Promise<Rig> {
  const verilog = await compileExport(exported);
  return { powerOn: () => new Simulation(verilog), driver: await compileDriver(exported) };
}

/** It yields the cycles for which it works, and `switched` to do nothing until it is next dispatched. */
export type Program = Generator<number | 'switched', never>;

export interface Thread {
  program: Program;
  /** Of the work that it last yielded. The handler's way to DISPATCH counts, as the docs say that it is charged. */
  owed: number;
  /** Cycles of its own instructions, in all. */
  worked: number;
  /** Cycles from each `edf_dispatch` that named it until its `edf_end` or the next one. */
  had: number;
  waits: boolean;
}

export class Processor {
  readonly driver: Driver;
  readonly port: WishbonePort;
  readonly threads = new Map<number, Thread>();
  /** The levels of the event inputs in a cycle. */
  inputs: (time: number) => number = () => 0;
  /** Since the clock was started, in cycles. */
  longestAccess = 0;
  readonly #entry: number;
  #startedAt = Number.POSITIVE_INFINITY;
  #until = 0;
  #masked = false;
  #current: Thread | undefined;
  /** When that was dispatched, unless its job has ended. */
  #since: number | undefined;
  /** The one whose call may be interrupted. */
  #caller: Thread | undefined;

  /** `entry` is the cycles from the interrupt to the handler's read of DISPATCH. */
  constructor({ powerOn, driver }: Rig, entry = 0) {
    this.#entry = entry;
    const simulation = powerOn();
    const { levels } = simulation;
    const events = simulation.placeOf('event_i');
    const edge = (): void => {
      if (this.#startedAt < Number.POSITIVE_INFINITY) levels[events] = this.inputs(this.time);
      simulation.edge();
    };
    this.port = masterOf({ levels, edge, placeOf: (name) => simulation.placeOf(name) });
    this.driver = loadDriver(driver, {
      read: (offset) => this.#access(offset / 4),
      write: (offset, word) => void this.#access(offset / 4, word >>> 0),
      edf_mask: () => {
        const saved = this.#masked;
        this.#masked = true;
        return +saved;
      },
      edf_unmask: (saved) => {
        this.#masked = saved !== 0;
        this.#interruptCall();
      },
    });
  }

  /** In cycles since the clock was started. */
  get time(): number {
    return this.port.cycles() - this.#startedAt;
  }

  spawn(id: number, program: Program): Thread {
    const thread = { program, owed: 0, worked: 0, had: 0, waits: false };
    this.threads.set(id, thread);
    return thread;
  }

  /** For a call of many accesses. Other threads run inside it, so only one thread may make such calls. */
  interruptibly<T>(call: () => T): T {
    this.#caller = this.#current;
    const result = call();
    this.#caller = undefined;
    return result;
  }

  /** The running thread's job has just ended. */
  closeAccount(): void {
    if (this.#current && this.#since !== undefined) this.#current.had += this.time - this.#since;
    this.#since = undefined;
  }

  /** Stops the clock, and lets what has been counted reach its RAM. */
  stop(): void {
    this.port.play([{ address: DISPATCHER.tick.address, data: 0 }]);
    this.closeAccount();
    this.port.idle(USAGE_LAG);
  }

  runUntil(time: number): void {
    this.#until = time;
    while (this.time < time) this.#step();
  }

  #access(address: number, data?: number): number {
    const begun = this.time;
    const [word = 0] = this.port.play([{ address, data }]);
    if (begun >= 0) this.longestAccess = Math.max(this.longestAccess, this.time - begun);
    if (address === DISPATCHER.tick.address && data) this.#startedAt = this.port.cycles();
    return word;
  }

  #interruptCall(): void {
    const caller = this.#caller;
    if (this.#masked || !caller || caller !== this.#current || !this.port.irq()) return;
    do this.#step();
    while (this.#current !== caller && this.time < this.#until);
  }

  /** A thread gets to execute something between two interrupts. */
  #step(): void {
    if (this.port.irq()) this.#switch();
    const thread = this.#current;
    if (thread && thread === this.#caller) return;
    if (thread && !thread.waits && thread.owed <= 0) {
      const { value } = thread.program.next();
      thread.waits = value === 'switched';
      thread.owed = value === 'switched' ? 0 : value;
      return;
    }
    this.port.idle(1);
    if (!thread || thread.waits) return;
    thread.owed--;
    thread.worked++;
  }

  #switch(): void {
    this.port.idle(this.#entry);
    if (this.#current) this.#current.owed -= this.#entry + ACCESS_CYCLES;
    const next = this.threads.get(this.driver.dispatch());
    this.closeAccount();
    [this.#current, this.#since] = [next, this.time];
    if (this.#current) this.#current.waits = false;
  }
}
