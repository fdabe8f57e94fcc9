import { setTimeout as sleep } from 'node:timers/promises';
import { BoardError, InputError, ToolError } from '../../base/errors.ts';
import type { WorkOptions } from '../../base/work.ts';
import { BITSTREAM_PLACEHOLDER, type BoardFile } from '../../boards/board-file.ts';
import type { BoardInfo } from '../../driver/device.ts';
import { isInstalled, lastLines, runNative } from '../../toolchain/native-tool.ts';
import { openConnection, withConnection } from '../connect.ts';
import { type BuildResult, build } from './build.ts';
import { type BuildOptions, planBuild } from './plan.ts';

const PROGRAMMER_TIMEOUT_MS = 180_000;
/** A bridge that the programmer has just let go takes a moment to come back as a serial port. */
const PORT_WAIT = { tries: 12, pauseMs: 500 };

export interface FlashOptions extends BuildOptions, WorkOptions {
  persist?: boolean | undefined;
  programmer?: string | undefined;
  port?: string | undefined;
}

export interface Programming {
  memory: 'sram' | 'flash';
  /** The program and its arguments. */
  command: [string, ...string[]];
}

export function udevAdvice({ bridge }: BoardFile): string {
  const [vendor, product] = bridge.usbId.split(':');
  const rule = `ATTRS{idVendor}=="${vendor}", ATTRS{idProduct}=="${product}", MODE="0660", TAG+="uaccess", ENV{ID_MM_DEVICE_IGNORE}="1"`;
  return `On Linux, put this line in /etc/udev/rules.d/70-edf-hil.rules and plug the board in again:\n  ${rule}`;
}

export function installAdvice(tools: string[]): string {
  const sources: Record<string, string> = {
    openFPGALoader: 'apt install openfpgaloader, or brew install openfpgaloader',
    iceprog: 'apt install fpga-icestorm',
    icesprog: 'from the wuxx/icesugar repository',
  };
  return `Install ${tools.map((tool) => (sources[tool] ? `${tool} (${sources[tool]})` : tool)).join(' or ')}.`;
}

/** SRAM where the board and programmer allow it, and the first programmer that is installed. */
export function chooseProgramming(
  board: BoardFile,
  bitstream: string,
  { persist, programmer }: Pick<FlashOptions, 'persist' | 'programmer'>,
): Programming {
  const named = board.programmers.filter(({ tool }) => programmer === undefined || tool === programmer);
  const memory = !persist && named.some(({ sram }) => sram) ? 'sram' : 'flash';
  const able = named.filter((candidate) => candidate[memory]);
  const chosen = able.find(({ tool }) => isInstalled(tool)) ?? able[0];
  if (!chosen) {
    const advice = `Its programmers: ${board.programmers.map(({ tool }) => tool).join(', ') || 'none'}.`;
    throw new InputError(
      `${programmer ?? 'its board file'} has no way to write the ${memory} of ${board.name}`,
      { advice },
    );
  }
  const args = (chosen[memory] ?? []).map((word) => (word === BITSTREAM_PLACEHOLDER ? bitstream : word));
  return { memory, command: [chosen.tool, ...args] };
}

/** What `flash` would run. Builds nothing. */
export async function planFlash(
  options: FlashOptions,
): Promise<Programming & { board: string; bitstream: string }> {
  const { board, bitstream } = await planBuild(options);
  return { board: board.name, bitstream, ...chooseProgramming(board, bitstream, options) };
}

async function program(
  board: BoardFile,
  { command: [tool, ...args] }: Programming,
  signal?: AbortSignal,
): Promise<void> {
  const { code, log } = await runNative(tool, args, { signal, timeoutMs: PROGRAMMER_TIMEOUT_MS });
  // iceprog exits with 0 even if the FPGA did not start.
  const stayedLow = [...log.matchAll(/cdone: (low|high)/g)].at(-1)?.[1] === 'low';
  if (code === 0 && !stayedLow) return;
  const advice = stayedLow
    ? board.checklist
    : ['Is the board plugged in? A programmer also needs raw USB access.', udevAdvice(board)];
  throw new ToolError(
    `${tool} ${stayedLow ? 'ran, but the FPGA did not start (CDONE is low)' : 'failed'}:\n${lastLines(log)}`,
    advice.join('\n'),
  );
}

async function greet(options: FlashOptions, built: BuildResult): Promise<BoardInfo> {
  const { board, hdl, port = 'auto', signal } = options;
  for (let tries = 1; ; tries++) {
    try {
      return await withConnection(
        openConnection({ board, hdl, port, signal, baud: built.baud }),
        async ({ info }) => info,
      );
    } catch (error) {
      if (!(error instanceof BoardError)) throw error;
      if (
        tries === PORT_WAIT.tries ||
        !['missing-port', 'busy-port', 'disconnected'].includes(error.reason)
      ) {
        const replug =
          error.reason === 'missing-port'
            ? '\nSome bridges come back only when they are plugged in again.'
            : '';
        throw new BoardError(
          error.reason,
          `the programmer finished, but ${error.message}`,
          `${error.advice ?? ''}${replug}`,
        );
      }
      await sleep(PORT_WAIT.pauseMs, undefined, { signal });
    }
  }
}

/** Builds if need be, programs the board, and confirms that this very build answers. */
export async function flash(
  options: FlashOptions,
): Promise<BuildResult & Programming & { answered: BoardInfo }> {
  const { board, bitstream } = await planBuild(options);
  const {
    memory,
    command: [tool],
  } = chooseProgramming(board, bitstream, options);
  if (!isInstalled(tool)) {
    const tools = board.programmers
      .filter((candidate) => candidate[memory])
      .map((candidate) => candidate.tool);
    throw new ToolError(`${tool} is not installed`, installAdvice(tools));
  }
  const built = await build(options);
  const programming = chooseProgramming(board, built.bitstream, options);
  options.onProgress?.({
    step: `Writing the ${memory === 'sram' ? 'SRAM' : 'flash'} of ${board.name} (${tool})`,
  });
  await program(board, programming, options.signal);

  options.onProgress?.({ step: 'Shaking hands' });
  const answered = await greet(options, built);
  if (answered.buildId !== built.buildId) {
    const advice = [
      'The old design may still be running, or another board was programmed.',
      ...board.checklist,
    ].join('\n');
    throw new BoardError(
      'wrong-build',
      `the board answers as build ${answered.buildId} for ${answered.board}, not as ${built.buildId}`,
      advice,
    );
  }
  return { ...built, ...programming, answered };
}
