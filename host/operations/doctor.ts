import { accessSync, constants, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeClock } from '../base/clock-rate.ts';
import { EdfError, messageOf } from '../base/errors.ts';
import {
  forbiddenPortAdvice,
  installAdvice,
  missingPortAdvice,
  needsZadig,
  simulationAdvice,
  usbAccessAdvice,
} from '../boards/advice.ts';
import { type BoardFile, familyOf, loadAllBoards, loadBoard } from '../boards/board-file.ts';
import { DEVICES } from '../boards/devices.ts';
import { FLOWS, isPackageInstalled, NEXTPNR_ICE40 } from '../boards/flows.ts';
import { describePlacer, findPlacer, placerAdvice, placerSources } from '../boards/placer.ts';
import { programmersOf, versionFault } from '../boards/programming.ts';
import { connect } from '../connection/connect.ts';
import { type Connection, withConnection } from '../connection/connection.ts';
import { chooseTarget } from '../connection/target.ts';
import { checkClock, isAsClaimed } from '../driver/clock.ts';
import { mostThreads } from '../hardware/soc.ts';
import { bitstreamTools } from '../targets/bitstream.ts';
import { CLANG } from '../targets/cxxrtl-compiler.ts';
import { candidatesAmong, listPorts } from '../targets/port-finder.ts';
import { cacheFolder } from '../toolchain/cache.ts';
import { isInstalled } from '../toolchain/native-tool.ts';
import { processorVerilog } from '../toolchain/picorv32.ts';
import { findCompiler } from '../toolchain/riscv-compiler.ts';
import { YOSYS } from '../toolchain/yosys.ts';

const USB_DEVICES = '/sys/bus/usb/devices';

/** A `warning` limits some commands; a `problem` stops the virtual board or a port that was named. */
export interface Finding {
  check: string;
  status: 'ok' | 'warning' | 'problem';
  detail: string;
  fix: string | null;
}

function finding(check: string, detail: string, fault?: { fix: string; status?: 'problem' }): Finding {
  return { check, status: fault ? (fault.status ?? 'warning') : 'ok', detail, fix: fault?.fix ?? null };
}

function fromError(check: string, error: unknown, status?: 'problem'): Finding {
  if (!(error instanceof EdfError)) throw error;
  return finding(check, error.message, { fix: error.advice ?? 'Mend that and run again.', status });
}

function isUsable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function presence(
  check: string,
  names: string[],
  isThere: (name: string) => boolean,
  fault: Parameters<typeof finding>[2],
): Finding {
  const missing = names.filter((name) => !isThere(name));
  return missing.length === 0
    ? finding(check, names.join(', '))
    : finding(check, `missing: ${missing.join(', ')}`, fault);
}

function checkCache(): Finding {
  const fault = { fix: 'Set EDF_CACHE_DIR to a folder that you can write.', status: 'problem' } as const;
  try {
    mkdirSync(cacheFolder(), { recursive: true });
  } catch (error) {
    return finding('cache', messageOf(error), fault);
  }
  return isUsable(cacheFolder())
    ? finding('cache', cacheFolder())
    : finding('cache', `${cacheFolder()} cannot be written`, fault);
}

async function checkTools(boards: BoardFile[]): Promise<Finding[]> {
  const simulators = [...new Set(boards.map(familyOf).flatMap(bitstreamTools))];
  const findings = [
    finding('node', process.versions.node),
    presence('toolchain', [YOSYS, CLANG, NEXTPNR_ICE40], isPackageInstalled, {
      fix: 'Install edf-hil again: npm ci',
      status: 'problem',
    }),
    checkCache(),
    presence('bitstream simulation', simulators, isInstalled, { fix: simulationAdvice() }),
  ];
  if (boards.some((board) => familyOf(board) === 'ecp5')) {
    const placer = await findPlacer('ecp5');
    const others = placerSources('ecp5').slice(1);
    const choice = others.length > 0 ? `; --nextpnr ${others.join(' or ')} takes another` : '';
    findings.push(
      placer
        ? finding('ECP5 placement', `${describePlacer(placer)} will be used${choice}`)
        : finding('ECP5 placement', `missing: ${FLOWS.ecp5.placer}`, { fix: placerAdvice('ecp5') }),
    );
  }
  if (boards.some((board) => mostThreads(DEVICES[board.device]) > 0)) findings.push(await checkSoc());
  return findings;
}

async function checkSoc(): Promise<Finding> {
  const check = 'system on a chip';
  try {
    processorVerilog();
    return finding(check, `PicoRV32, ${(await findCompiler()).name}`);
  } catch (error) {
    return fromError(check, error);
  }
}

const toolsOf = (board: BoardFile): string[] => programmersOf(board).map(({ tool }) => tool);

async function checkProgrammers(boards: BoardFile[], signal?: AbortSignal): Promise<Finding[]> {
  const findings: Finding[] = [];
  const installed = [...new Set(boards.flatMap(toolsOf))].filter(isInstalled);
  if (installed.length > 0) findings.push(finding('programmer', installed.join(', ')));
  const stranded = boards.filter((board) => !toolsOf(board).some(isInstalled));
  if (stranded.length > 0) {
    const fix = installAdvice([...new Set(stranded.flatMap((board) => toolsOf(board).slice(0, 1)))]);
    findings.push(finding('programmer', `none for ${stranded.map(({ name }) => name).join(', ')}`, { fix }));
  }
  for (const { name, programmers } of boards) {
    for (const { tool, sram, flash } of programmers.filter(({ tool }) => installed.includes(tool))) {
      const fault = await versionFault([tool, ...(sram ?? flash ?? [])], signal);
      if (fault) findings.push(finding('programmer', `${name}: ${fault.problem}`, { fix: fault.advice }));
    }
  }
  return findings;
}

/** Which driver a device has cannot be seen from here, so the board that was named gets a reminder. */
function checkWindowsDriver([board, ...others]: BoardFile[]): Finding[] {
  if (process.platform !== 'win32' || !board || others.length > 0) return [];
  const tool = toolsOf(board).find(isInstalled) ?? toolsOf(board)[0];
  if (tool === undefined || !needsZadig(board, tool)) return [];
  return [finding('USB access', 'the driver is not checked', { fix: usbAccessAdvice(board, tool) })];
}

/** Linux only: a programmer opens the USB device itself, which is a permission apart from the port's. */
function checkRawUsb(boards: BoardFile[]): Finding[] {
  const devices = existsSync(USB_DEVICES) ? readdirSync(USB_DEVICES) : [];
  return devices.flatMap((device) => {
    if (!existsSync(join(USB_DEVICES, device, 'idVendor'))) return [];
    const fact = (name: string): string => readFileSync(join(USB_DEVICES, device, name), 'utf8').trim();
    const board = boards.find(({ bridge }) => bridge.usbId === `${fact('idVendor')}:${fact('idProduct')}`);
    if (!board) return [];
    const node = `/dev/bus/usb/${fact('busnum').padStart(3, '0')}/${fact('devnum').padStart(3, '0')}`;
    return isUsable(node)
      ? finding('USB access', node)
      : finding('USB access', `a programmer may not open ${node}`, {
          fix: usbAccessAdvice(board, toolsOf(board)[0] ?? ''),
        });
  });
}

async function checkPorts(boards: BoardFile[]): Promise<Finding[]> {
  const ports = await listPorts();
  const candidates = candidatesAmong(ports, boards);
  if (candidates.length === 0) {
    const others = ports.filter(({ vendorId }) => vendorId).map(({ path }) => path);
    const fix = missingPortAdvice(boards);
    return [
      finding(
        'port',
        `no supported board is attached${others.length > 0 ? ` (other USB ports: ${others.join(', ')})` : ''}`,
        { fix },
      ),
    ];
  }
  return candidates.map(({ path, boards: kinds }) =>
    process.platform === 'win32' || isUsable(path)
      ? finding('port', `${path} could be ${kinds.map(({ name }) => name).join(' or ')}`)
      : finding('port', `no permission to open ${path}`, { fix: forbiddenPortAdvice() }),
  );
}

async function checkAnswers(connection: Connection, signal?: AbortSignal): Promise<Finding[]> {
  const { board, design, soc, buildId, clockHz } = connection.info;
  const handshake = finding(
    'handshake',
    `${board} answers with ${soc ? 'the system on a chip' : design}, build ${buildId}`,
  );
  const clock = await checkClock(connection, { signal });
  if (!clock) return [handshake];
  const fault = isAsClaimed(clock, clockHz)
    ? undefined
    : { fix: 'Check the oscillator against the board file.' };
  return [
    handshake,
    finding('clock', `${describeClock(clock)}; the build claims ${clockHz / 1e6} MHz`, fault),
  ];
}

export interface DoctorRequest {
  board?: string | undefined;
  port?: string | undefined;
}

/** Writes to no port unless one is named. */
export async function diagnose({ board, port }: DoctorRequest, signal?: AbortSignal): Promise<Finding[]> {
  const boards = board === undefined ? await loadAllBoards() : [await loadBoard(board)];
  const findings = [
    ...(await checkTools(boards)),
    ...(await checkProgrammers(boards, signal)),
    ...checkWindowsDriver(boards),
    ...checkRawUsb(boards),
    ...(await checkPorts(boards).catch((error) => [fromError('port', error)])),
  ];
  signal?.throwIfAborted();
  if (port === undefined) return findings;
  const onWarning = (detail: string): number =>
    findings.push(finding('handshake', detail, { fix: 'Run `edf flash`.' }));
  const target = await chooseTarget({ board, port });
  const answers = await withConnection(
    connect(target, { onWarning, signal }),
    (connection) => checkAnswers(connection, signal),
    signal,
  ).catch((error) => [fromError('handshake', error, 'problem')]);
  signal?.throwIfAborted();
  return [...findings, ...answers];
}
