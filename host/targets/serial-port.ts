import { promisify } from 'node:util';
import type { SerialPortStream } from '@serialport/stream';
import { BoardError, messageOf } from '../base/errors.ts';

export const PERMISSION_ADVICE =
  'Join the group that owns the port (sudo usermod -aG dialout $USER; the group is uucp on Arch), then log in again.';

/** The native binding gives no error codes, only the system's words. */
export function explainOpenFailure(path: string, cause: string): BoardError {
  if (/Permission denied|Operation not permitted/i.test(cause)) {
    return new BoardError('forbidden-port', `no permission to open ${path}`, PERMISSION_ADVICE);
  }
  // Windows opens ports exclusively, and says "Access denied" to the second program.
  if (/Cannot lock port|busy|temporarily unavailable|Access denied/i.test(cause)) {
    const advice =
      'Close the terminal, programmer or other edf that has it open. ModemManager holds a new port for about 10 s.';
    return new BoardError('busy-port', `${path} is busy: another program holds it`, advice);
  }
  const problem = /No such file|File not found/i.test(cause)
    ? 'does not exist'
    : `cannot be opened as a serial port (${cause})`;
  return new BoardError(
    'missing-port',
    `${path} ${problem}`,
    'Check the cable. `edf doctor` lists the ports, and --port auto picks the board.',
  );
}

export async function openSerialPort(path: string, baudRate: number): Promise<SerialPortStream> {
  try {
    const { SerialPort } = await import('serialport');
    const port = new SerialPort({ path, baudRate, autoOpen: false });
    await promisify(port.open).call(port);
    // Cuts an FTDI's 16 ms of latency on Linux. Other systems and pseudo-terminals refuse, which is harmless.
    await port.port?.set({ lowLatency: true, dtr: true, rts: true } as object).catch(() => undefined);
    return port;
  } catch (error) {
    throw explainOpenFailure(path, messageOf(error));
  }
}
