// Runs the regression through the bus of an export, with other traffic in between that must change nothing.
import type { BusName } from '../../../firmware-protocol/buses.ts';
import { pack } from '../../../firmware-protocol/fields.ts';
import { MAGIC, PROTOCOL_VERSION, SCHEDULER } from '../../../firmware-protocol/registers.ts';
import { Random } from '../../../host/cases/random.ts';
import type { Connection } from '../../../host/connection/connection.ts';
import { type Access, read, write } from '../../../host/link/bus.ts';
import type { RegressResult } from '../../../host/operations/regress/regress.ts';
import { deviceAt } from '../../../scripts/rigs/wishbone.ts';
import { regressUnshrunk } from '../unshrunk.ts';
import { apbMaster } from './apb-master.ts';
import { axiLiteMaster } from './axi-lite-master.ts';
import { ALL_BYTES, holds, type MakeMaster, type Master, type Response, type Transfer } from './master.ts';
import type { Wires } from './wires.ts';
import { wishboneMaster } from './wishbone-master.ts';

const MASTERS: Record<BusName, MakeMaster> = {
  wishbone: wishboneMaster,
  apb: apbMaster,
  'axi-lite': axiLiteMaster,
};

export const RESET_CYCLES = 4;
/** The cases take their streams from 0 upwards. */
const STALL_STREAM = 2 ** 31;
const ID_WORD = pack(SCHEDULER.id.fields, { magic: MAGIC, version: PROTOCOL_VERSION });
const BAD_ADDRESS = pack(SCHEDULER.dropped.fields, { address: 1 });

const whole = ({ address, data }: Access): Transfer => ({
  byteAddress: 4 * address,
  data,
  strobes: ALL_BYTES,
});

/** Carries out an access among reads of ID, and writes that clear nothing. */
function amongOthers(master: Master, random: Random, access: Access): Response {
  const others = Array.from({ length: random.pick([0, 0, 1, 3]) }, () =>
    random.chance(0.5) ? read(SCHEDULER.id) : write(SCHEDULER.dropped, random.word() << 16),
  );
  const all = random.shuffled([access, ...others]);
  const responses = master.carryOut(all.map(whole));
  for (const [index, other] of all.entries()) {
    const { word, isError } = responses[index] as Response;
    holds(!isError, 'a whole word is no error');
    holds(other === access || other.data !== undefined || word === ID_WORD, 'a read gets its own word');
  }
  return responses[all.indexOf(access)] as Response;
}

/** Repeats an access with other data, as less than an aligned word. The model notices if that takes effect. */
function tryPartOf(master: Master, random: Random, access: Access): void {
  const dropped = (): number => amongOthers(master, random, read(SCHEDULER.dropped)).word;
  const before = dropped();
  if (before & BAD_ADDRESS) return;

  const isWrite = access.data !== undefined;
  const offset = isWrite && random.chance(0.7) ? 0 : random.between(1, 3);
  const strobes = offset === 0 ? random.between(0, ALL_BYTES - 1) : ALL_BYTES;
  const data = isWrite ? random.pick([random.word(), (access.data as number) ^ 1]) >>> 0 : undefined;
  const [response] = master.carryOut([{ byteAddress: 4 * access.address + offset, data, strobes }]);

  const isRefused = strobes !== 0 || !master.takesEmptyWrites;
  holds(response?.isError === isRefused, 'part of a word is an error');
  holds(dropped() === (isWrite && isRefused ? before | BAD_ADDRESS : before), 'a refused write is recorded');
  master.carryOut([whole(write(SCHEDULER.dropped, BAD_ADDRESS))]);
}

/** Resets the export, and gives what the drivers take for a board. */
export async function deviceOn(bus: BusName, wires: Wires, seed: number): Promise<Connection> {
  const random = new Random(seed, STALL_STREAM);
  const master = MASTERS[bus](wires, random);
  let answeredAt = 0;
  const idle = (cycles: number): void => {
    for (let left = cycles; left > 0; left--) master.idleCycle();
  };
  const reset = (): void => {
    const [port, level] = master.reset;
    wires.drive({ [port]: level });
    wires.settle();
    idle(RESET_CYCLES);
    wires.drive({ [port]: 1 - level });
    wires.settle();
  };
  const perform = (access: Access): number => {
    const { word, cycle } = amongOthers(master, random, access);
    answeredAt = cycle;
    return word;
  };
  const between = (access: Access): number => {
    if (master.hasBytes && random.chance(0.05)) tryPartOf(master, random, access);
    return 0;
  };

  reset();
  const signal = (levels: number): void => wires.drive({ event_i: levels });
  const port = { cycles: () => answeredAt, irq: () => wires.level('irq_o'), idle, reset, signal };
  return deviceAt({ ...port, play: (accesses) => accesses.map(perform) }, between);
}

/** Throws a BusRuleError if the slave breaks a rule. Where there is a dispatcher, the cases are for that. */
export async function checkBus(
  bus: BusName,
  wires: Wires,
  { cases, seed }: { cases: number; seed: number },
): Promise<RegressResult> {
  const device = await deviceOn(bus, wires, seed);
  // Stalls are drawn afresh for each try, so there is no point in shrinking a mismatch.
  return regressUnshrunk(device, { cases, seed, dispatcher: device.info.dispatcher });
}
