import { InputError } from '../base/errors.ts';
import { chooseHardware, deviceOf, type HardwareRequest, runDesign } from '../hardware/choose.ts';
import type { Hardware } from '../hardware/hardware.ts';
import type { Needs } from '../hardware/needs.ts';

/** Hardware that is made to order. */
export interface VirtualRequest extends HardwareRequest {
  /** A board's name or file. It narrows `auto`, and gives the virtual board that board's default size. */
  board?: string | undefined;
  /** An edited copy of hdl/. */
  hdl?: string | undefined;
}

/** Without `port` or `bitstream`, the virtual board is built to the design and size given. */
export interface TargetRequest extends VirtualRequest {
  /** A serial port, or `auto` to find the board by its USB ids. Design and size then come from the board. */
  port?: string | undefined;
  /** Found by trying unless given. */
  baud?: number | undefined;
  /** A packed bitstream to simulate. Needs Verilator, and IceStorm for an iCE40 or `edf setup ecp5` for an ECP5. */
  bitstream?: string | undefined;
}

export interface VirtualTarget {
  kind: 'virtual';
  hardware: Hardware;
  hdl: string | undefined;
}

/** It holds what it holds, which is only compared with the sources and with what was `asked`. */
interface ReadyMade {
  hdl: string | undefined;
  asked: Pick<HardwareRequest, 'design' | 'slots' | 'timeBits' | 'lean'>;
}

export interface SerialTarget extends ReadyMade {
  kind: 'serial';
  port: string;
  baud: number | undefined;
  board: string | undefined;
}

export interface BitstreamTarget extends ReadyMade {
  kind: 'bitstream';
  file: string;
}

export type ChosenTarget = VirtualTarget | SerialTarget | BitstreamTarget;

export async function chooseVirtual(request: VirtualRequest, needs?: Needs): Promise<VirtualTarget> {
  const { slots, timeBits, releaseUnit, selfTest, dispatcher, lean, soc, board, hdl } = request;
  const { design = releaseUnit && !dispatcher ? runDesign(request, hdl !== undefined, needs) : undefined } =
    request;
  const device = await deviceOf(board);
  const hardware = chooseHardware(
    { design, slots, timeBits, releaseUnit, selfTest, dispatcher, lean, soc },
    { needs, device },
  );
  return { kind: 'virtual', hardware, hdl };
}

export function isVirtual({ port, bitstream }: TargetRequest): boolean {
  return port === undefined && bitstream === undefined;
}

/** The board that was named, or else a virtual one that meets `needs`. */
export async function chooseTarget(request: TargetRequest, needs?: Needs): Promise<ChosenTarget> {
  const { port, baud, board, bitstream, hdl, design, slots, timeBits, lean } = request;
  if (port !== undefined && bitstream !== undefined)
    throw new InputError('give a port or a bitstream, not both');
  const asked = { design, slots, timeBits, lean };
  if (port !== undefined) return { kind: 'serial', port, baud, board, hdl, asked };
  if (bitstream !== undefined) return { kind: 'bitstream', file: bitstream, hdl, asked };
  return chooseVirtual(request, needs);
}
