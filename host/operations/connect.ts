import { BoardError, InputError } from '../base/errors.ts';
import { hex32 } from '../base/text.ts';
import type { WorkOptions } from '../base/work.ts';
import { type Device, handshake, type Target } from '../driver/device.ts';
import { Link, type LinkTiming } from '../link/link.ts';
import { openSimulatedPort, type Plug, plugInto } from '../targets/simulated-port.ts';
import { VirtualBoard } from '../targets/virtual-board.ts';
import {
  checkRange,
  describeHardware,
  type Hardware,
  type HardwareOptions,
  resolveHardware,
} from '../toolchain/hardware.ts';
import { loadSources } from '../toolchain/sources.ts';

const TIMING = {
  virtual: { silenceMs: 40, giveUpMs: 2000 },
  bitstream: { silenceMs: 10_000, giveUpMs: 30_000 },
} as const satisfies Record<string, LinkTiming>;

const HELLO_TRIES = 3;

/** Without `port` or `bitstream`, the virtual board is built to the design and size given. */
export interface ConnectOptions extends HardwareOptions, WorkOptions {
  /** A serial port, or `auto` to find the board by its USB ids. Design and size then come from the board. */
  port?: string | undefined;
  /** Found by trying unless given. */
  baud?: number | undefined;
  /** A board's name or file. It narrows `auto`, and gives the virtual board that board's default size. */
  board?: string | undefined;
  /** A packed iCE40 bitstream to simulate. Needs Verilator and IceStorm. */
  bitstream?: string | undefined;
  /** An edited copy of hdl/. */
  hdl?: string | undefined;
}

export interface Connection extends Device {
  link: Link;
}

export function isVirtual({ port, bitstream }: ConnectOptions): boolean {
  return port === undefined && bitstream === undefined;
}

export async function connectSimulated(
  plug: Plug,
  target: Exclude<Target, 'serial'>,
  timing: LinkTiming = TIMING[target],
): Promise<Connection> {
  const link = new Link(await openSimulatedPort(`the ${target} simulation`, plug), timing);
  try {
    for (let tries = 0; !(await link.open(timing.giveUpMs / HELLO_TRIES)); ) {
      if (++tries < HELLO_TRIES) continue;
      throw new BoardError(
        'silent',
        `timed out: the ${target} simulation does not answer on its UART`,
        'If the Verilog was edited, look at the reset and the bridge.',
      );
    }
    return { ...(await handshake(link, target)), link };
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** What the options ask for, with the defaults of the board if one is named. Board files load slowly, so only then. */
export async function chosenHardware(options: ConnectOptions): Promise<Hardware> {
  if (options.board === undefined) return resolveHardware(options);
  const [{ loadBoard }, { hardwareFor }] = await Promise.all([
    import('../boards/board-file.ts'),
    import('./building/plan.ts'),
  ]);
  return hardwareFor(await loadBoard(options.board), options);
}

export async function connectVirtual(
  options: ConnectOptions,
  onWaveform?: (text: Uint8Array) => void,
): Promise<Connection> {
  const board = await VirtualBoard.start(await chosenHardware(options), loadSources(options.hdl), {
    ...options,
    onWaveform,
  });
  return connectSimulated(plugInto(board), 'virtual');
}

async function connectSerial(port: string, { baud, board, signal }: ConnectOptions): Promise<Connection> {
  const { loadAllBoards, loadBoard } = await import('../boards/board-file.ts');
  const { listPorts, pickPort } = await import('../targets/port-finder.ts');
  const { openSerialPort } = await import('../targets/serial-port.ts');
  const { greetSerial, likeliestBaud } = await import('./serial-connection.ts');
  if (baud !== undefined) checkRange('the baud rate', baud, { min: 300, max: 12_000_000 });
  const named = board === undefined ? [] : [await loadBoard(board)];
  const { path, boards } =
    port === 'auto'
      ? pickPort(await listPorts(), board ? named : await loadAllBoards())
      : { path: port, boards: named };
  const options = { baud, boards, signal };
  return greetSerial(await openSerialPort(path, likeliestBaud(options)), options);
}

async function connectBitstream(file: string, work: WorkOptions): Promise<Connection> {
  const { plugIntoBitstream } = await import('../targets/bitstream.ts');
  return connectSimulated(await plugIntoBitstream(file, work), 'bitstream');
}

export async function openConnection(options: ConnectOptions): Promise<Connection> {
  const { port, bitstream, onWarning } = options;
  if (isVirtual(options)) return connectVirtual(options);
  if (port !== undefined && bitstream !== undefined)
    throw new InputError('give a port or a bitstream, not both');
  const sourceHash = hex32(loadSources(options.hdl).hash);
  const connection = await (port === undefined
    ? connectBitstream(bitstream as string, options)
    : connectSerial(port, options));

  const { info } = connection;
  if (info.sourceHash !== sourceHash) {
    const ours = options.hdl ?? 'this edf-hil';
    onWarning?.(
      `the board was built from other sources (${info.sourceHash}) than those of ${ours} (${sourceHash}); \`edf flash\` brings it up to date`,
    );
  }
  if (
    (['design', 'slots', 'timeBits'] as const).some(
      (key) => options[key] !== undefined && options[key] !== info[key],
    )
  ) {
    onWarning?.(`the board holds ${describeHardware(info)}, so that is used and not what was asked for`);
  }
  return connection;
}

export async function withConnection<T>(
  opening: Promise<Connection>,
  use: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await opening;
  try {
    return await use(connection);
  } finally {
    await connection.link.close();
  }
}
