// The user's Python, a private environment made from it, and pip.
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ToolError } from '../base/errors.ts';
import { isAtLeastVersion } from '../base/text.ts';
import type { WorkOptions } from '../base/work.ts';
import { environmentOf, type Installation, interpreterOf, packagesOf } from './installation.ts';
import { isInstalled, lastLines, type NativeOptions, runNative } from './native-tool.ts';

interface Python {
  command: string;
  version: string;
  hasVenv: boolean;
}

/** Debian leaves `ensurepip` out of Python, and `venv` needs it. Any Python can run this. */
const PROBE = `
import sys
del sys.path[0]
try:
    import venv, ensurepip
    has = 1
except ImportError:
    has = 0
print("Python %d.%d.%d venv %d" % (sys.version_info[:3] + (has,)))`;

const PROBE_TIMEOUT_MS = 60_000;

/** Undefined also for the stubs with which Windows and macOS offer to install one. */
async function probe(command: string, signal?: AbortSignal): Promise<Python | undefined> {
  if (!isInstalled(command)) return undefined;
  const options = { signal, timeoutMs: PROBE_TIMEOUT_MS };
  const answer = await runNative(command, ['-E', '-c', PROBE], options).catch(() => signal?.throwIfAborted());
  const [, version, hasVenv] = /^Python (\S+) venv (\d)/m.exec(answer?.stdout ?? '') ?? [];
  return version === undefined ? undefined : { command, version, hasVenv: hasVenv === '1' };
}

function pythonAdvice(): string {
  const source =
    { darwin: 'brew install python', win32: 'from python.org' }[process.platform as string] ??
    'apt install python3 python3-venv';
  return `Install Python (${source}), or set EDF_PYTHON to the one to use.`;
}

const VENV_ADVICE = 'On Debian or Ubuntu: apt install python3-venv. Or set EDF_PYTHON to another Python.';

export async function findPython(least: string, signal?: AbortSignal): Promise<Python> {
  const named = process.env.EDF_PYTHON;
  const commands = named ? [named] : [...(process.platform === 'win32' ? ['py'] : []), 'python3', 'python'];
  const found: Python[] = [];
  for (const command of commands) {
    const python = await probe(command, signal);
    if (python?.hasVenv && isAtLeastVersion(python.version, least)) return python;
    if (python) found.push(python);
  }
  const recent = found.find(({ version }) => isAtLeastVersion(version, least));
  if (recent)
    throw new ToolError(`${recent.command} (Python ${recent.version}) comes without venv`, VENV_ADVICE);
  const [old] = found;
  const lack = old
    ? `${old.command} is Python ${old.version}`
    : named
      ? `EDF_PYTHON names ${named}, which does not run as one`
      : `there is no ${commands.join(' or ')} on the PATH that runs`;
  throw new ToolError(`this needs Python ${least} or later, and ${lack}`, pythonAdvice());
}

/** Their temporary files go with the installation, so that an interruption leaves none. */
function inside({ folder }: Installation, signal?: AbortSignal): NativeOptions {
  return { signal, hasChildren: true, env: { ...process.env, TMPDIR: folder } };
}

export async function makeEnvironment(
  { command }: Python,
  installation: Installation,
  signal?: AbortSignal,
): Promise<void> {
  const args = ['-I', '-m', 'venv', environmentOf(installation)];
  const { code, log } = await runNative(command, args, inside(installation, signal));
  if (code !== 0) throw new ToolError(`${command} -m venv failed:\n${lastLines(log)}`, VENV_ADVICE);
}

const PIP_SETTINGS = 'edf setup uses the settings of pip (`pip config list`)';

/** The first that matches. pip ends with "No matching distribution" for all of the first three. */
const PIP_FAULTS: [sign: RegExp, problem: string, advice: string][] = [
  [
    /SSLError|ssl certificate/,
    'pip cannot make a secure connection to its package index',
    `${PIP_SETTINGS}. Behind a proxy with a certificate of its own, set PIP_CERT to that file.`,
  ],
  [
    /connection error|connection broken|Connection\w*Error|ProxyError|timed out|IncompleteRead/i,
    'no network: pip cannot reach its package index',
    `Check the connection, and run this again. ${PIP_SETTINGS}: set PIP_PROXY for a proxy, or PIP_INDEX_URL for a mirror.`,
  ],
  [
    /No matching distribution/,
    "pip's package index does not offer what is needed",
    `${PIP_SETTINGS}. A mirror must let you in, and have that version as a wheel for this system.`,
  ],
  [/No space left/, 'the disk is full', 'Make room, or set EDF_DATA_DIR to a folder on another disk.'],
];

/** Only its log file says why an index gave nothing. */
function pipFault(printed: string, logged: string): ToolError {
  const unreachable = logged.match(/Could not fetch URL .*/g)?.slice(-3) ?? [];
  const [, problem = 'pip failed', advice = `${PIP_SETTINGS}.`] =
    PIP_FAULTS.find(([sign]) => sign.test([printed, ...unreachable].join('\n'))) ?? [];
  // A download that breaks off ends in a traceback, of which only the last line says why.
  const last = lastLines(printed, /Traceback|No matching distribution/.test(printed) ? 1 : 6);
  return new ToolError([`${problem}:`, ...unreachable, last].join('\n'), advice);
}

/** Wheels only, so that nothing is compiled and no package's own code runs in pip. */
export async function installPackages(
  installation: Installation,
  { signal, onProgress }: WorkOptions,
): Promise<void> {
  const pinned = Object.entries(installation.toolset.packages);
  const logFile = join(installation.folder, 'pip.log');
  for (const [done, [name, version]] of pinned.entries()) {
    onProgress?.({ step: `Downloading and installing ${name} ${version}`, done, total: pinned.length });
    const args = [
      ...['-I', '-m', 'pip', 'install', '--no-input', '--disable-pip-version-check', '--no-color'],
      ...['--log', logFile],
      ...['--no-deps', '--only-binary', ':all:', '--no-user', '--target', packagesOf(installation)],
      `${name}==${version}`,
    ];
    const { code, log } = await runNative(interpreterOf(installation), args, inside(installation, signal));
    if (code !== 0) throw pipFault(log, await readFile(logFile, 'utf8').catch(() => ''));
    await rm(logFile, { force: true });
  }
}
