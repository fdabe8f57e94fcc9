// What has stopped a program, from the registers that it left and the instruction that it was at.
import { SOC_MAP } from '../../../../firmware-protocol/soc.ts';
import { readWords, runProcessor, type SocStatus, stopProcessor, writeWords } from '../../../driver/soc.ts';
import type { Elf } from '../../../toolchain/elf.ts';
import type { Soc } from './program.ts';
import type { Ending } from './supervise.ts';

export interface Fault {
  kind: 'trap' | 'stack-overflow' | 'masked' | 'abandoned-lock' | 'main-failed';
  /** Null in `main` and in the kernel's handlers. */
  thread: number | null;
  /** Of the instruction. */
  address: number;
  function: string | null;
  message: string;
}

const [RA, SP, TP, A0, REGISTERS] = [1, 2, 4, 10, 16];
const BANK_OF_0 = 1024;
const OPCODES = { load: 0x03, store: 0x23, jalr: 0x67 };
const EBREAK = 0x0010_0073;
/** The banks set it in a stack pointer that is below its limit. */
const OVERFLOWED = 2 ** 31;

/** The bank stays as it was picked, so a few stores at the start show its registers. That spoils the program. */
async function readRegisters(soc: Soc): Promise<number[]> {
  const store = (register: number, at: number): number =>
    ((at >> 5) << 25) | (register << 20) | (2 << 12) | ((at & 31) << 7) | OPCODES.store;
  const stores = Array.from({ length: REGISTERS }, (_, register) =>
    store(register, SOC_MAP.switchEnd + 4 * register),
  );
  await writeWords(soc, 'program', 0, [...stores, EBREAK]);
  await runProcessor(soc, { last: 0, watches: false }).next();
  await stopProcessor(soc);
  return readWords(soc, 'program', SOC_MAP.switchEnd / 4, REGISTERS);
}

const hex = (value: number): string => `0x${value.toString(16)}`;

function functionAt({ symbols }: Elf, address: number): { name: string; offset: number } | undefined {
  const found = symbols
    .filter((symbol) => symbol.kind === 'function' && symbol.address <= address)
    .sort((a, b) => b.address - a.address)[0];
  return found && (found.size === 0 || address < found.address + found.size)
    ? { name: found.name, offset: address - found.address }
    : undefined;
}

/** The address that a load, store or jump has used. */
function targetOf(instruction: number, registers: number[]): number {
  const isStore = (instruction & 0x7f) === OPCODES.store;
  const offset = isStore ? ((instruction >> 25) << 5) | ((instruction >> 7) & 31) : instruction >> 20;
  return ((registers[(instruction >> 15) & 15] ?? 0) + offset) >>> 0;
}

type Cause = [kind: Fault['kind'], what: string];

function causeOf(ending: Ending, { fetching }: SocStatus, instruction: number, registers: number[]): Cause {
  if (ending === 'masked') return ['masked', 'spins with interrupts masked'];
  if (ending === 'neverStarted')
    return ['masked', 'spins with interrupts masked, and has not called kernel_start'];
  if ((registers[SP] ?? 0) >= OVERFLOWED) return ['stack-overflow', 'overflows its stack'];
  const [opcode, target] = [instruction & 0x7f, targetOf(instruction, registers)];
  if (!fetching) {
    const access = `${opcode === OPCODES.store ? 'a store to' : 'a load from'} ${hex(target)}`;
    if (ending === 'trapped') return ['trap', `traps on ${access}, which is misaligned`];
    return [
      'trap',
      `traps on ${access}, ${target < SOC_MAP.switchEnd ? 'as through a null pointer' : 'where there is no memory'}`,
    ];
  }
  if (ending === 'strayed') return ['trap', 'traps on a jump to where there is no memory'];
  return [
    'trap',
    instruction === EBREAK ? 'traps on an ebreak' : 'traps on an illegal instruction, or a misaligned jump',
  ];
}

/** Null if the program has halted of its own accord. `nameOf` is for a thread. */
export async function findFault(
  soc: Soc,
  program: Elf,
  { ending, status }: { ending: Ending; status: SocStatus },
  nameOf = (thread: number): string => `thread ${thread}`,
): Promise<Fault | null> {
  // The processor fetches the next instruction before it finds most faults.
  const isAhead = ending === 'trapped' || (ending === 'strayed' && !status.fetching);
  const stoppedAt = Math.max(0, 4 * (status.fetched - Number(isAhead)));
  const label = ending === 'trapped' ? functionAt(program, stoppedAt)?.name : undefined;
  if (label === 'board_halt') return null;

  const [instruction = 0] = await readWords(soc, 'program', stoppedAt / 4, 1);
  const registers = await readRegisters(soc);
  const [bank = 0, result = 0, caller = 0] = [registers[TP], registers[A0], registers[RA]];
  if (label === 'board_main_returned' && result === 0) return null;

  const thread = bank & BANK_OF_0 ? bank - BANK_OF_0 : null;
  const address = label === 'board_null_call' ? Math.max(0, caller - 4) : stoppedAt;
  const place = functionAt(program, address);
  const who = thread !== null ? nameOf(thread) : status.started ? 'the kernel' : 'main';
  const where = `, at ${hex(address)}${place ? ` (${place.name}+${hex(place.offset)})` : ''}`;
  const labelled: Record<string, Cause> = {
    board_main_returned: ['main-failed', `main returned ${result | 0}`],
    board_null_call: ['trap', `${who} traps on a call of a null pointer${where}`],
    board_lock_abandoned: ['abandoned-lock', `${who} waits for a lock whose owner's job has ended`],
  };
  const [kind, what] = causeOf(ending, status, instruction, registers);
  const [finalKind, message] = labelled[label ?? ''] ?? [kind, `${who} ${what}${where}`];
  return { kind: finalKind, thread, address, function: place?.name ?? null, message };
}
