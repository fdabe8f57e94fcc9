// Fixtures named -v1 stand for programs and files that users hold. Add to them, but never change them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeFrame, REQUEST, REQUEST_KINDS } from '../../firmware-protocol/frames.ts';
import { cHeader } from '../../firmware-protocol/generate/c-header.ts';
import * as registers from '../../firmware-protocol/registers.ts';
import { packagePath } from '../../host/base/paths.ts';
import { RequestWindow } from '../../host/link/request-window.ts';
import { readManifest } from '../../host/targets/bitstream-manifest.ts';
import { BUILDS, virtualBoard } from '../support/boards.ts';
import { CONVERSATIONS } from '../support/conversations.ts';
import { edf } from '../support/edf.ts';

const path = (name) => packagePath('test', 'fixtures', name);
const lines = (name) => readFileSync(path(name), 'utf8').trimEnd().split('\n');
const transcript = (build) =>
  lines('protocol-v1.txt')
    .map((line) => line.split(' '))
    .filter(([name]) => name === build);

test.each(Object.keys(CONVERSATIONS))(
  'the host still sends, and %s still answers, the bytes of version 1',
  async (build) => {
    const window = new RequestWindow(0);
    const hello = encodeFrame(REQUEST, {
      sequence: 0,
      address: 0,
      kind: REQUEST_KINDS.hello.code,
      data: 0xcafe,
    });
    const board = await virtualBoard(BUILDS[build]);
    const requests = [hello, ...CONVERSATIONS[build].map((access) => window.add(access))];
    expect(
      requests.map((bytes) => [build, bytes.toString('hex'), board.exchange(bytes).toString('hex')]),
    ).toEqual(transcript(build));
  },
);

test('no register, field or code has moved', () => {
  expect({ ...registers }).toMatchObject(JSON.parse(readFileSync(path('registers-v1.json'), 'utf8')));
});

test('the C header still has its macros', () => {
  const macros = cHeader({ design: 'live', slots: 32, timeBits: 16 })
    .replace(/ \/\*.*/g, '')
    .split('\n');
  expect(macros).toEqual(expect.arrayContaining(lines('c-macros-v1.txt')));
});

test.each([
  ['failing-table-v1.json', 1],
  ['failing-operations-v1.json', 7],
])('%s still replays', async (name, cases) => {
  expect((await edf(['regress', '--replay', path(name), '--json'])).json).toMatchObject({
    cases,
    mismatches: 0,
  });
});

test('the description of a bitstream still opens', async () => {
  expect(await readManifest(path('bitstream-manifest-v1.json'))).toMatchObject({
    clocksPerBit: 12,
    board: { name: 'icestick', pins: { rx: '9' } },
  });
});
