import { expect, test } from 'vitest';
import { readJobs } from '../../host/input/read-jobs.ts';
import { scratchFile, scratchFolder } from '../support/edf.ts';
import { jobsIn as read } from '../support/reading.ts';

const values = async (...args) =>
  (await read(...args)).jobs.map(({ id, deadline, remaining, active }) => [id, deadline, remaining, active]);

const PLAIN = 'id,deadline,remaining,active\nMünze,10,2.5,1\nb,7,3,0\n';
const utf16 = Buffer.from(`\ufeff${PLAIN}`, 'utf16le');

test.each([
  ['plain', PLAIN],
  ['a byte-order mark', `\ufeff${PLAIN}`],
  ['UTF-16', utf16],
  ['big-endian UTF-16', Buffer.from(utf16).swap16()],
  ['UTF-16 without a mark', utf16.subarray(2)],
  ['Windows-1252', Buffer.from(PLAIN, 'latin1')],
  ['Windows line ends', PLAIN.replaceAll('\n', '\r\n')],
  ['old Mac line ends', PLAIN.replaceAll('\n', '\r')],
  ['tabs', PLAIN.replaceAll(',', '\t')],
  ['spaces', PLAIN.replaceAll(',', '   ')],
  [
    'semicolons and decimal commas',
    'sep=;\nid;deadline;remaining;active\nMünze;10;2,5;WAHR\nb;7;3;no\n'.replace('WAHR', 'TRUE'),
  ],
  ['case, padding and quotes', ' ID , Deadline ,"REMAINING",Active\n "Münze" , 10 , 2.5 , yes\nb,7,3,False'],
  ['titles, comments and blank rows', `Flight jobs, draft 2\n\n,,,\n${PLAIN}\n# done\n,,,\n`],
  [
    'other names, order and columns',
    'Enabled,Burst Time,note,Due Date,Task\n1,2.5,"a, b",10,Münze\n0,3,,7,b\n',
  ],
  [
    'JSON',
    '[{"id":"Münze","deadline":10,"remaining":2.5},{"remaining":3,"deadline":7e0,"id":"b","active":false}]',
  ],
])('reads %s', async (_, content) => {
  expect(await values(content)).toEqual([
    ['Münze', 10, 2.5, true],
    ['b', 7, 3, false],
  ]);
});

test.each([
  ['€Ä', '80c4'],
  ['Régulation', '52e967756c6174696f6e'],
  ['Łącze', 'a3b9637a65'],
  ['Датчик', 'c4e0f2f7e8ea'],
  ['传感器', 'b4abb8d0c6f7'],
  ['センサ', '835a83938354'],
  ['센서모터', 'bcbebcadb8f0c5cd'],
])('the code page of %s is guessed, and the guess is reported', async (name, hex) => {
  const bytes = Buffer.concat([
    Buffer.from('id,deadline,remaining\n'),
    Buffer.from(hex, 'hex'),
    Buffer.from(',1,1'),
  ]);
  expect(await read(bytes)).toMatchObject({
    jobs: [{ id: name }],
    warnings: [expect.stringContaining('--encoding')],
  });
});

test('--encoding overrules the guess', async () => {
  const bytes = Buffer.from('id,deadline,remaining\n\x80\xc4,1,1', 'latin1');
  expect(await read(bytes, { encoding: 'windows-1251' })).toMatchObject({
    jobs: [{ id: 'ЂД' }],
    warnings: [],
  });
});

test('no digit is lost', async () => {
  const { jobs } = await read('[{"id":1,"deadline":0.1000000000000000000001,"remaining":1}]');
  expect(jobs[0]).toMatchObject({
    id: '1',
    deadline: { numerator: 10n ** 21n + 1n, denominator: 10n ** 22n },
  });
});

test('units become the finest in the file', async () => {
  expect(await read('id,deadline (ms),remaining_us\na,2,500\nb,1 s,3ms')).toMatchObject({
    unit: 'us',
    jobs: [
      { deadline: 2000, remaining: 500 },
      { deadline: 1_000_000, remaining: 3000 },
    ],
  });
});

test('a number that can be read only one way settles the others', async () => {
  expect((await values('id;deadline;remaining\na;1.500;0,5'))[0]).toEqual(['a', 1500, 0.5, true]);
  expect((await values('id;deadline;remaining\na;1.500;0.5'))[0]).toEqual(['a', 1.5, 0.5, true]);
  expect((await values('id;deadline;remaining\na;1,500;1', { decimal: ',' }))[0]).toEqual([
    'a',
    1.5,
    1,
    true,
  ]);
});

const HEADER = 'id,deadline,remaining\n';

test.each([
  [`${HEADER}a,1,1\n\nb,1,1\na,2,2`, 'jobs.txt:5: duplicate id "a", first used on line 2'],
  [`${HEADER}"two\nlines",1,1\nb,-1,1`, 'jobs.txt:4: deadline "-1" is negative'],
  [`${HEADER}a,1,`, 'jobs.txt:2: remaining is missing'],
  [`${HEADER}a,1`, 'jobs.txt:2: remaining is missing'],
  [`${HEADER},1,1`, 'jobs.txt:2: id is missing'],
  [`${HEADER}a,soon,1`, 'jobs.txt:2: deadline "soon" is not a number'],
  [`${HEADER}a,0x10,1`, 'is not a number'],
  [`${HEADER}a,1e999999,1`, 'is not a number'],
  [`${HEADER}a,1,5,2`, 'jobs.txt:2: has 4 cells, but there are 3 columns'],
  [`${HEADER}a,1,1\n"b,1,1`, 'jobs.txt:3: a quote opens'],
  [
    'id;deadline;remaining\na;1.500;2',
    'jobs.txt:2: "1.500" could be a decimal or have a thousands separator',
  ],
  ['id,deadline,remaining,active\na,1,1,maybe', 'jobs.txt:2: active "maybe" is neither true nor false'],
  ['id,deadline,deadline,remaining\na,1,2,1', 'jobs.txt:1: two columns are called "deadline"'],
  ['id,deadline\na,1', 'jobs.txt:1: no column for remaining'],
  ['a,10,2\nb,5,1', 'has no header'],
  ['name,wcet,period\na,1,2', 'holds periodic tasks'],
  [
    '[\n{"id":"a","deadline":1,"remaining":1},\n{"id":"b","deadline":null,"remaining":1}]',
    'jobs.txt:3: deadline is missing',
  ],
  ['[{"id":"a"\n"deadline":1}]', 'jobs.txt:2: is not valid JSON: comma expected'],
  ['['.repeat(100_000), 'nested deeper than the limit of 64'],
  [HEADER + 'a,1,1\n'.repeat(20_000), 'more than the limit of 10000 rows'],
  ['\x7fELF\0\0', 'is not a text file'],
  ['', 'is empty'],
])('refusal %#: names the place and the cause', async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('a missing file, a folder and a huge file are refused', async () => {
  await expect(readJobs('no-such.csv')).rejects.toThrow('no-such.csv: cannot be read: no such file');
  await expect(readJobs(scratchFolder())).rejects.toThrow('cannot be read');
  await expect(readJobs(scratchFile('big.csv', Buffer.alloc(5 * 2 ** 20, 'a')))).rejects.toThrow(
    'limit of 4 MiB',
  );
});
