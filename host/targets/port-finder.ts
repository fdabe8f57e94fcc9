import type { PortInfo } from '@serialport/bindings-interface';
import { BoardError, messageOf } from '../base/errors.ts';
import type { BoardFile } from '../boards/board-file.ts';

/** A listed port, and the kinds of board whose UART it could be. */
export interface Candidate {
  path: string;
  boards: BoardFile[];
}

export async function listPorts(): Promise<PortInfo[]> {
  try {
    const { SerialPort } = await import('serialport');
    return await SerialPort.list();
  } catch (error) {
    const advice =
      'On Linux the list comes from udevadm (package udev). Or name the port: --port /dev/ttyUSB1';
    throw new BoardError('missing-port', `the serial ports cannot be listed: ${messageOf(error)}`, advice);
  }
}

/** The list has no field for it, but each system hides the channel of an FTDI bridge in a name. */
function channelOf({ pnpId = '', path }: PortInfo): 'A' | 'B' | undefined {
  const linux = /-if0([01])\b/.exec(pnpId);
  const windows = /^FTDIBUS\\.*([AB])\\\d+$/.exec(pnpId) ?? /&MI_0([01])\\/.exec(pnpId);
  const mac = /usbserial-.*([AB01])$/.exec(path);
  const mark = (linux ?? windows ?? mac)?.[1];
  if (mark === undefined) return undefined;
  return mark === 'A' || mark === '0' ? 'A' : 'B';
}

/** Judges by USB ids alone, and opens nothing. A port whose channel cannot be told is left out. */
export function candidatesAmong(ports: readonly PortInfo[], boards: readonly BoardFile[]): Candidate[] {
  return ports
    .map((port) => {
      const usbId = `${port.vendorId}:${port.productId}`.toLowerCase();
      const fits = ({ bridge }: BoardFile): boolean =>
        bridge.usbId === usbId && (!bridge.channel || bridge.channel === channelOf(port));
      return { path: port.path, boards: boards.filter(fits) };
    })
    .filter((candidate) => candidate.boards.length > 0);
}

/** With several candidates it stops: trying each would write to a device that may be something else. */
export function pickPort(ports: readonly PortInfo[], boards: readonly BoardFile[]): Candidate {
  const [first, ...others] = candidatesAmong(ports, boards);
  if (!first) {
    const wanted =
      boards.length === 1 ? `${boards[0]?.name} (USB id ${boards[0]?.bridge.usbId})` : 'a supported board';
    throw new BoardError(
      'missing-port',
      `no serial port belongs to ${wanted}`,
      'Plug it in with a cable that carries data; `edf doctor` shows what is there.',
    );
  }
  if (others.length > 0) {
    const paths = [first, ...others].map(({ path }) => path).join(', ');
    throw new BoardError(
      'missing-port',
      `several ports could be the board: ${paths}`,
      'Name one with --port.',
    );
  }
  return first;
}
