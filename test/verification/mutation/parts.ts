import { BRIDGES, type BusName } from '../../../firmware-protocol/buses.ts';
import type { Design } from '../../../firmware-protocol/registers.ts';
import { DESIGN_NAMES } from '../../../host/designs/index.ts';
import { chooseHardware } from '../../../host/hardware/choose.ts';
import { describeHardware, type Hardware } from '../../../host/hardware/hardware.ts';
import { exportedFiles } from '../../../host/operations/export.ts';
import { virtualBoardJob } from '../../../host/targets/virtual-board.ts';
import { loadSources } from '../../../host/toolchain/sources.ts';
import type { YosysJob } from '../../../host/toolchain/yosys.ts';
import { designOf } from '../../../scripts/rigs/simulated-export.ts';
import { withTicketBits } from '../proofs/dispatcher.ts';
import { busChecks } from './bus-checks.ts';
import { type Checks, coprocessorChecks } from './checks.ts';
import { dispatcherChecks, TICKET_BITS } from './dispatcher-checks.ts';
import { CHECKED_DISPATCHER, CHECKED_LEAN } from './isolation-checks.ts';
import { RELEASE_CHECKS } from './release-checks.ts';
import { UART_CHECKS, UART_CLOCKS_PER_BIT } from './uart-checks.ts';

export interface Part {
  name: string;
  /** In words. */
  hardware: string;
  /** What the checks drive. */
  design: Omit<YosysJob, 'script'>;
  /** The instance in the top that gets the faults, with all that it holds. Without it, the top does. */
  instance?: string;
  /** Wires of the top that the checks read as if they were outputs. */
  watched?: string[];
  /** A RAM in it that is too large for a proof. It gets no faults itself, and a mutant must drive it alike. */
  largeRam?: string;
  /** In test/formal: what the part's surroundings may do, and what they can see. */
  miter: string;
  /** For the miter. */
  defines?: string[];
  checks: Checks;
}

/**
 * With fewer, `selection` passes its losers around its queue RAM, and the groups of `compact` hardly split and
 * join. With more, the proofs seldom finish.
 */
const SLOTS: Record<Design, number> = { selection: 6, chain: 6, live: 6, compact: 12 };

function exported(hardware: Hardware, bus?: BusName): Pick<Part, 'hardware' | 'design'> {
  const design = designOf(exportedFiles(hardware, 'generic', undefined, bus));
  return { hardware: describeHardware(hardware), design };
}

function onBoard(hardware: Hardware, clocksPerBit: number): Pick<Part, 'hardware' | 'design'> {
  const { sources, top, parameters } = virtualBoardJob(hardware, loadSources()).design;
  // The hash of the sources would have every edit compile these mutants again.
  const settings = { ...parameters, CLOCKS_PER_BIT: clocksPerBit, SOURCE_HASH: 0 };
  return { hardware: describeHardware(hardware), design: { sources, top, parameters: settings } };
}

function dispatcherPart(name: string, hardware: Hardware): Part {
  const { design, ...described } = exported(hardware);
  return {
    name,
    ...described,
    design: { ...design, sources: withTicketBits(design.sources, TICKET_BITS) },
    instance: 'dispatcher',
    largeRam: 'core.log.events',
    miter: 'dispatcher_miter.v',
    defines: hardware.lean ? [] : ['WITH_LIST'],
    checks: dispatcherChecks(hardware),
  };
}

export const PARTS: Part[] = [
  ...DESIGN_NAMES.map((design) => ({
    name: design,
    ...exported(chooseHardware({ design, slots: SLOTS[design], timeBits: 8 })),
    miter: 'coprocessor_miter.v',
    checks: coprocessorChecks(design),
  })),
  dispatcherPart('dispatcher', CHECKED_DISPATCHER),
  dispatcherPart('lean', CHECKED_LEAN),
  ...(['apb', 'axi-lite'] as const).map((bus) => ({
    name: bus,
    // Every bit of the data counts.
    ...exported(chooseHardware({ design: 'selection', slots: 4, timeBits: 32 }), bus),
    instance: 'bridge',
    watched: ['adr', 'ack'],
    miter: `${BRIDGES[bus].ending}_miter.v`,
    checks: busChecks(bus),
  })),
  {
    name: 'release',
    // Wide enough for a delay to take two words of the log.
    ...onBoard(chooseHardware({ design: 'live', slots: 4, timeBits: 22, releaseUnit: true }), 1),
    instance: 'g_release.unit',
    largeRam: 'log.events',
    miter: 'release_miter.v',
    checks: RELEASE_CHECKS,
  },
  {
    name: 'uart',
    // Only with the release unit does it take bursts.
    ...onBoard(
      chooseHardware({ design: 'live', slots: 2, timeBits: 32, releaseUnit: true }),
      UART_CLOCKS_PER_BIT,
    ),
    instance: 'bridge',
    largeRam: 'g_wide.replies',
    miter: 'uart_miter.v',
    checks: UART_CHECKS,
  },
];
