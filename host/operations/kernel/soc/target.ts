// From a request to a system on a chip that has shaken hands.
import type { WorkOptions } from '../../../base/work.ts';
import { performOn } from '../../../connection/session.ts';
import { type ChosenTarget, chooseTarget, type TargetRequest } from '../../../connection/target.ts';
import { SOC_SLOTS } from '../../../hardware/soc.ts';
import { VIRTUAL_CLOCK_HZ } from '../../../targets/virtual-board.ts';
import { processorVerilog } from '../../../toolchain/picorv32.ts';
import { findCompiler } from '../../../toolchain/riscv-compiler.ts';
import { type Soc, socOf } from './program.ts';

/** A virtual board that nothing else sizes gets room for so many threads. */
export function chooseSocTarget(request: TargetRequest, threads = 0): Promise<ChosenTarget> {
  const isOpen = [request.slots, request.board, request.port, request.bitstream].every(
    (given) => given === undefined,
  );
  const slots = isOpen ? (SOC_SLOTS.find((size) => size >= threads) ?? SOC_SLOTS.at(-1)) : request.slots;
  return chooseTarget({ ...request, slots, soc: true });
}

/** What is known of a target without connecting. */
export function knownOf(target: ChosenTarget): Pick<Soc['info'], 'slots' | 'clockHz' | 'target'> | undefined {
  return target.kind === 'virtual'
    ? { slots: target.hardware.slots, clockHz: VIRTUAL_CLOCK_HZ, target: 'virtual' }
    : undefined;
}

/** What is not installed is named before anything slow begins. */
export async function withSoc<T>(
  target: ChosenTarget,
  use: (soc: Soc) => Promise<T>,
  work: WorkOptions,
): Promise<T> {
  if (target.kind === 'virtual') processorVerilog();
  const compiler = await findCompiler(work.signal);
  return performOn(target, async (connection) => use(await socOf(connection, compiler)), undefined, work);
}
