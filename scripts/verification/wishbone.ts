import { readFileSync } from 'node:fs';
import { DESIGNS, type Design } from '../../firmware-protocol/registers.ts';
import type { Access } from '../../host/link/bus.ts';
import type { Size } from '../../host/model/window.ts';
import { compileSimulation, flatten } from '../../host/targets/wasm-compiler.ts';
import { instantiate, type Reactor } from '../../host/targets/wasm-instance.ts';
import { loadSources } from '../../host/toolchain/sources.ts';

const MOST_ACCESSES = 4096;
const WORDS_PER_ACCESS = 4;

interface PortExports extends Reactor {
  accesses(): number;
  cycles(): number;
  irq(): number;
  idle(cycles: number): void;
  reset(): void;
  transfer(count: number): number;
}

export interface WishbonePort extends Pick<PortExports, 'cycles' | 'irq' | 'idle'> {
  /** `gap` gives the idle cycles after each access. */
  play(accesses: readonly Access[], gap?: () => number): number[];
}

/** A simulated coprocessor at its Wishbone port, just out of reset. */
export async function wishbonePort({
  design,
  slots,
  timeBits,
}: Size & { design: Design }): Promise<WishbonePort> {
  const top = 'edf_scheduler';
  const parameters = { DESIGN: DESIGNS[design].code, SLOTS: slots, TIME_BITS: timeBits };
  const harness = readFileSync(new URL('wishbone.cc', import.meta.url), 'utf8');
  const job = {
    title: 'the Wishbone port',
    design: { sources: loadSources(), top, parameters, script: flatten(top) },
    harness,
    defines: {},
  };
  const port = instantiate<PortExports>(await compileSimulation(job, {}));
  port.reset();

  const play = (accesses: readonly Access[], gap = (): number => 0): number[] => {
    const answers: number[] = [];
    for (let start = 0; start < accesses.length; start += MOST_ACCESSES) {
      const piece = accesses.slice(start, start + MOST_ACCESSES);
      const words = new Uint32Array(port.memory.buffer, port.accesses(), WORDS_PER_ACCESS * piece.length);
      for (const [index, { address, data }] of piece.entries())
        words.set([address, Number(data !== undefined), data ?? 0, gap()], WORDS_PER_ACCESS * index);
      if (!port.transfer(piece.length)) throw new Error('an access was never acknowledged');
      for (const index of piece.keys()) answers.push(words[WORDS_PER_ACCESS * index + 2] as number);
    }
    return answers;
  };
  return { cycles: port.cycles, irq: port.irq, idle: port.idle, play };
}
