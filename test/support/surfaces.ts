// What programs outside can depend on, each as lines that a fixture can hold.
import { readFileSync } from 'node:fs';
import { CORE_PORTS } from '../../firmware-protocol/core-ports.ts';
import { encodeFrame, REQUEST, REQUEST_KINDS } from '../../firmware-protocol/frames.ts';
import { SCHEDULER } from '../../firmware-protocol/registers.ts';
import { inParallel } from '../../host/base/parallel.ts';
import { packagePath } from '../../host/base/paths.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { read } from '../../host/link/bus.ts';
import { RequestWindow } from '../../host/link/request-window.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { BUILDS, virtualBoard } from './compile-first.ts';
import { edf, scratchFolder } from './edf.ts';
import { keysOf, QUICK_COMMANDS } from './json-keys.ts';

const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const codeLines = (text) =>
  text
    .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '')
    .split('\n')
    .map((line) => line.trim().replace(/\s+/g, ' '));
const exported = (request, bus = 'wishbone') =>
  exportedFiles(chooseHardware(request), 'generic', undefined, bus);

async function flagsOf(command) {
  const { stdout } = await edf([command, '--help']);
  const options = stdout.split('\n\nExamples:')[0].split(/^ +(?:-\w, )?(?=--[\w-]+(?: {2}|$))/m);
  return options.slice(1).flatMap((option) => {
    const flag = `${command} ${/^\S+/.exec(option)}`;
    return [
      flag,
      ...matches(option.split('choices:')[1] ?? '', /"([^"]+)"/g).map((choice) => `${flag} ${choice}`),
    ];
  });
}

const TASKS = packagePath('examples', 'tasks.csv');
const COMMANDS = {
  schedule: QUICK_COMMANDS.schedule,
  run: ['run', TASKS],
  check: ['check', TASKS],
  regress: ['regress', '--design', 'compact', '--cases', 5, '--seed', 1],
  export: QUICK_COMMANDS.export,
  boards: QUICK_COMMANDS.boards,
  'check --margins': ['check', packagePath('examples', 'jitter.csv'), '--margins'],
  'run with jitter': ['run', packagePath('examples', 'jitter.csv')],
  generate: [
    'generate',
    '--tasks',
    2,
    '--utilisation',
    0.5,
    '--seed',
    1,
    '--deadlines',
    'constrained',
    '--offsets',
  ],
};

/** These need what `edf setup soc` installs, or take too long for `npm test`. */
export const SLOW_COMMANDS = {
  kernel: [
    'kernel',
    packagePath('examples', 'kernel', 'tasks.csv'),
    '--until',
    '10ms',
    '--runaway',
    'position',
  ],
  exec: ['exec', packagePath('examples', 'threads.c'), '--until', '1ms'],
  compare: ['compare', '--design', 'selection', '--slots', 2, '--cases', 20],
  setup: ['setup', 'soc'],
};

export async function jsonKeys(commands) {
  const cwd = scratchFolder();
  const keys = await inParallel(Object.entries(commands), async ([name, args]) =>
    keysOf((await edf([...args, '--json'], { cwd })).json).map((key) => `${name} ${key}`),
  );
  return keys.flat();
}

const textOf = (...path) => readFileSync(packagePath(...path), 'utf8');

/** Each function with its parameters, each name, and each struct's fields in their order, which initialisers rely on. */
function cNames(text, prefixes) {
  const code = codeLines(text).join('\n');
  const fieldsOf = (body) => matches(body, /(\w+)(?:\)\(.*?\)|\[.*?\])?[,;]/g);
  return [
    ...matches(code, new RegExp(`^\\w[\\w ]+ ((?:${prefixes})_\\w+\\(.*?\\))`, 'gm')),
    ...matches(code, new RegExp(`\\b((?:${prefixes})_\\w+)`, 'g')),
    ...[...code.matchAll(/^(struct|enum) (\w+) \{([^}]*)\}/gm)].flatMap(([, kind, name, body]) =>
      fieldsOf(`${body.trim()},`).map((field, at) => `${kind} ${name} ${at} ${field}`),
    ),
  ];
}

/** The lines of a release's fixture that are no longer among these. */
export function missingFrom(present, release, surface) {
  const promised = textOf('test', 'fixtures', release, `${surface}.txt`).trimEnd().split('\n');
  return promised.filter((line) => !present.includes(line));
}

export const SURFACES = {
  async flags() {
    const commands = matches((await edf(['--help'])).stdout, /^ {2}edf (?!completion)(\w+)/gm);
    return (await inParallel(commands, flagsOf)).flat();
  },

  'json-keys': () => jsonKeys(COMMANDS),

  registers: () =>
    codeLines(textOf('hdl', 'edf_protocol.vh') + textOf('hdl', 'soc', 'edf_soc.vh')).filter((line) =>
      /^`define \w+ /.test(line),
    ),

  async 'burst-frames'() {
    const board = await virtualBoard(BUILDS.smallLive);
    const hello = encodeFrame(REQUEST, { sequence: 0, address: 0, kind: REQUEST_KINDS.hello.code, data: 0 });
    const window = new RequestWindow(0);
    const requests = [
      hello,
      window.add({ ...read(SCHEDULER.id), burst: true }),
      window.add(read(SCHEDULER.config)),
    ];
    return requests.map((bytes) => `${bytes.toString('hex')} ${board.exchange(bytes).toString('hex')}`);
  },

  'c-names'() {
    const { contents } = exported({ dispatcher: true });
    return [
      ...codeLines(contents['edf.h']).filter((line) => /^#define \S+ /.test(line)),
      ...cNames(contents['edf_driver.h'], 'edf|EDF'),
    ];
  },

  'kernel-names': () =>
    ['kernel.h', 'board.h', 'port.h', 'ports/riscv/addresses.h'].flatMap((name) =>
      cNames(textOf('examples', 'kernel', name), 'kernel|KERNEL|board|port'),
    ),

  'litex-calls': () =>
    matches(exported({ dispatcher: true }).contents['edf_litex.py'], /^ *((?:class|def) .*):$/gm),

  'core-ports': () =>
    Object.entries(CORE_PORTS).flatMap(([kind, ports]) =>
      Object.entries(ports).map(([name, width]) => `${kind} ${name} ${width}`),
    ),

  'verilog-ports': () =>
    ['wishbone', 'apb', 'axi-lite'].flatMap((bus) =>
      [
        { design: 'selection' },
        { design: 'chain' },
        { design: 'live' },
        { design: 'compact' },
        { design: 'live', dispatcher: true },
        { dispatcher: true },
        { dispatcher: true, lean: true },
      ].map((request) => {
        const { top, contents } = exported(request, bus);
        const ports = codeLines(contents[`${top}.v`]).filter((line) => /^(in|out)put /.test(line));
        return `${top} ${ports.map((port) => port.replace(/^\w+ \w+|[ ,]/g, '')).join(' ')}`;
      }),
    ),
};
