import { DISPATCHER } from '../dispatcher.ts';
import { type Field, type Fields, pack } from '../fields.ts';
import { BURST_REPLY, DEFAULT_BAUD, FILLER, type FrameFormat, REPLY, REQUEST, WINDOW } from '../frames.ts';
import {
  BOARD,
  CORE,
  OPCODES,
  POSITION,
  PROTOCOL_VERSION,
  RELEASE_UNIT,
  type Registers,
  SCHEDULER,
  SELF_TEST,
} from '../registers.ts';
import { SOC, SOC_IO, SOC_MAP } from '../soc.ts';
import {
  type CodeSet,
  DISPATCHER_CODES,
  EVENT_CODES,
  FRAME_CODES,
  GENERATED_NOTICE,
  MONITOR_CODES,
  SCHEDULER_CODES,
  upperSnake,
} from './catalogue.ts';

export function markdownTable(header: string[], rows: (string | number)[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const hex = (value: number): string => `0x${value.toString(16).toUpperCase()}`;

function bits({ lsb, width }: Field): string {
  return width === 1 ? `${lsb}` : `${lsb + width - 1}:${lsb}`;
}

function fieldRows(fields: Fields = {}): string[][] {
  return Object.entries(fields).map(([name, part]) => [`${bits(part)} \`${name}\``, part.doc]);
}

function registerTable(block: Registers): string {
  const rows = Object.entries(block).flatMap(([name, { address, words, access, doc, fields }]) => [
    [hex(address), `${upperSnake(name)}${words ? `[${words}]` : ''}`, access, '', doc],
    ...fieldRows(fields).map((row) => ['', '', '', ...row]),
  ]);
  return markdownTable(['Word', 'Register', 'Access', 'Bits', 'Meaning'], rows);
}

function codeTable({ title, codes }: CodeSet): string {
  const rows = Object.entries(codes).map(([name, { code, doc }]) => [code, `\`${name}\``, doc]);
  return `### ${title}\n\n${markdownTable(['Code', 'Name', 'Meaning'], rows)}`;
}

function frameTable(title: string, { sync, headerBytes, header, words, length }: FrameFormat): string {
  const rows = [
    ['0', '', `Sync mark ${hex(sync)}.`],
    ...fieldRows(header).map((row) => [`1-${headerBytes}`, ...row]),
    [
      `${1 + headerBytes}-${length - 5}`,
      '31:0 `data`',
      words > 1 ? `The ${words} words read.` : 'The word written or read.',
    ],
    [`${length - 4}-${length - 1}`, '', `CRC-32 (as in zlib) of bytes 1-${length - 5}.`],
  ];
  return `### ${title}, ${length} bytes\n\n${markdownTable(['Bytes', 'Bits', 'Meaning'], rows)}`;
}

const INTRODUCTION = `This is the reference for the hardware's registers and for the UART frames that carry them, in protocol version ${PROTOCOL_VERSION}. You need it
to write a driver of your own or to debug a bus. The exported \`edf.h\` has the scheduler's and the dispatcher's registers as C macros, and
[the glossary](glossary.md) explains the terms.

For example, these four accesses add task 2 to a \`live\` or \`compact\` list, with deadline 30 and 5 units of work:

\`\`\`text
write DEADLINE  30
write AMOUNT    5
write COMMAND   ${hex(pack(SCHEDULER.command.fields, { opcode: OPCODES.activate.code, id: 2 }))}   the opcode activate, and the id 2
read  STATUS              the command's outcome, the next task, and whether the list is feasible
\`\`\`

Every register is 32 bits wide. The column *Word* is its address in words, so multiply by 4 for a byte offset. \`NAME[n]\` is an array of n
registers. Bits and addresses that are not listed read as 0. W is the number of time bits, and the *window* is 2^(W-1) units of time.`;

const SCHEDULER_INTRODUCTION = `Every design has these registers behind [its bus port](buses.md). A description that begins with a design's name applies only to that
design, except that whatever is said of \`live\` holds for \`compact\` too. An *entry* is one task's row in the table of \`selection\` or
\`chain\`. A *dropped* write is one that the hardware acknowledges but does not carry out.`;

const DISPATCHER_INTRODUCTION = `A build with \`--dispatcher\` adds these registers, behind the same bus port. [The dispatcher](dispatcher.md) explains their rules, and
[the C driver](driver.md) wraps them. To make a request, write its length of time to OPERAND, if it has one, and then write the task and
an [action](#actions) or a [call](#calls) to REQUEST. The [notice codes](#notices) are the kinds of report in REPORT; they are unrelated to the
notices that \`notify\` sends.`;

const SOC_INTRODUCTION = `The host uses these registers to load a program, run it and read the monitor; see [Inside the system on a chip](soc-internals.md). A build with
\`--soc\` also has ID, CONFIG and all board registers except PROBE and STAMP. While the processor runs, the memories read as 0 over the
UART. *The switch* is the kernel's context-switch code, at the lowest addresses.`;

const FRAMES_INTRODUCTION = `The host reaches a board's registers by sending frames over the UART, which is 8N1 at ${DEFAULT_BAUD.toLocaleString('en-US')} baud by default. Each request
frame is one bus access or one burst of reads, and gets one reply frame. Values are little-endian. A reply is one byte shorter than a
request, so that a board whose clock is slow keeps up without a queue.`;

const LINK_RULES = `### Rules of the link

These rules make sure that each request takes effect exactly once, even on a noisy line. *Filler* is the byte ${hex(FILLER)}.

- **Opening.** The host sends one frame's length of filler, which ends any incomplete frame, and then a \`hello\` with a random \`data\`. It
  discards all input until that value comes back. It then reads ID, and refuses a protocol version that it does not know. Frames,
  \`hello\` and ID keep their format in every version.
- **Sequence numbers.** The board carries out a request only if the request has the next sequence number. It keeps its last ${WINDOW} replies,
  and answers a repeated request from them. The host may therefore have ${WINDOW} requests outstanding, and none takes effect twice.
- **Damaged frames.** The board ignores a frame with a bad CRC, and looks for the next sync mark. The host searches again from the second
  byte of a bad frame.
- **Pacing.** The board has no queue, so a request is lost if it arrives while the board is still busy with the previous one. The host
  therefore sends filler after a burst, and after any access that \`compact\` may delay.
- **Retries.** After a missing reply, an \`outOfOrder\` reply or a timeout, the host sends filler and then repeats every unanswered request.`;

export function referencePage(): string {
  const sections = [
    `<!-- ${GENERATED_NOTICE} -->\n# Registers and frames`,
    INTRODUCTION,
    '## Scheduler registers',
    SCHEDULER_INTRODUCTION,
    registerTable(SCHEDULER),
    '### A position in ORDER',
    'Each 16-bit half of an ORDER word describes one position in deadline order.',
    markdownTable(['Bits', 'Meaning'], fieldRows(POSITION)),
    ...SCHEDULER_CODES.map(codeTable),
    'If a command could be refused for several reasons, its outcome is the one with the lowest code.',
    '## Dispatcher',
    DISPATCHER_INTRODUCTION,
    registerTable(DISPATCHER),
    ...DISPATCHER_CODES.map(codeTable),
    '## Board registers',
    "These registers tell the host what was built, and help it to test the scheduler. They are in a board's top level, and not in an export.",
    registerTable(BOARD),
    '## A core of your own',
    'A build with [`--core`](own-core.md) adds these registers, which identify the core and show whether it is busy. They can be read even while it is busy.',
    registerTable(CORE),
    '## On-chip case generator',
    'A build with `--self-test` adds these registers, for [`edf regress --on-chip`](regression.md#at-the-chips-speed). While the generator runs, it has sole use of the scheduler, whose registers then read as 0 over the UART.',
    registerTable(SELF_TEST),
    '## Release unit',
    "A build with `--release-unit` adds these registers, for [`edf run`](periodic.md). The unit releases jobs from a table that has a row for each task, and logs the events. While it runs, its table ignores writes, and the scheduler's registers read as 0 over the UART.",
    registerTable(RELEASE_UNIT),
    codeTable(EVENT_CODES),
    '## System on a chip',
    SOC_INTRODUCTION,
    registerTable(SOC),
    ...MONITOR_CODES.map(codeTable),
    "### The processor's registers",
    `The program, not the host, uses these registers. Their word addresses count from the byte address ${hex(SOC_MAP.io)}. The words below 0x80 are the dispatcher's registers.`,
    registerTable(SOC_IO),
    '## Frames',
    FRAMES_INTRODUCTION,
    frameTable('Request', REQUEST),
    frameTable('Reply', REPLY),
    frameTable('Reply to a burst', BURST_REPLY),
    ...FRAME_CODES.map(codeTable),
    LINK_RULES,
  ];
  return `${sections.join('\n\n')}\n`;
}
