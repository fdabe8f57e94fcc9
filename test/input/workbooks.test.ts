import { utils, write } from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { refusalOf, rowsIn, tasksIn } from '../support/reading.ts';

const TASKS = [
  ['a', 2, 9, 7, 0],
  ['b', 3, 12, 12, 0],
];

function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer', bookType });
}

const HEADER = ['Task', 'WCET', 'Period', 'Deadline'];
const SHEET = [
  ['Budget'],
  [],
  [null, ...HEADER],
  [null, 'a', 2, 9, 7],
  [null, 'b', 3, 12],
  [null, 'Total', 5],
];

test.each(['xlsx', 'xlsb', 'xls'])(
  'finds the sheet that has the table in an %s workbook',
  async (bookType) => {
    const bytes = workbook({ Cover: [['Project', 7, 8]], Timing: SHEET }, bookType);
    expect(await rowsIn(bytes)).toEqual(TASKS);
    expect((await tasksIn(bytes)).reading.table).toBe('Timing');
  },
);

test('a cell is read as Excel shows it', async () => {
  const rows = [
    HEADER,
    ['a', { t: 'n', v: 0.1 + 0.2, f: '0.1+0.2', z: '0.0" ms"' }, { t: 'n', v: 1, z: '0" s"' }],
  ];
  expect(await tasksIn(workbook({ Timing: rows }))).toMatchObject({
    unit: 'ms',
    tasks: [{ wcet: 0.3, period: 1000 }],
  });
});

const withDeadline = (cell) => workbook({ Timing: [HEADER, ['a', 2, 9, cell]] });
const withPart = (xml, name = 'xl/extra.xml') =>
  zipSync({ ...unzipSync(workbook({ Timing: SHEET })), [name]: strToU8(xml) });
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;

test.each([
  [workbook({ Day: SHEET, Night: SHEET }), '1 is "Day", 2 is "Night"'],
  [withDeadline({ t: 'e', v: 0x17 }), 'set:2: deadline "#ERROR"'],
  [
    withPart(
      '<worksheet><sheetData><row r="1">'.concat(
        ...HEADER.map(text),
        '</row><row r="2">',
        ...['a', '2', '9'].map(text),
        '<c><f>C2/2</f></c></row></sheetData></worksheet>',
      ),
      'xl/worksheets/sheet1.xml',
    ),
    'never calculated',
  ],
  [withDeadline({ t: 'n', v: 45_000, z: 'yyyy-mm-dd' }), 'date or time'],
  [withPart(' '.repeat(17 * 2 ** 20)), 'unpacks to more than the limit of 16 MiB'],
  [withPart('<a>'.repeat(100)), 'nested deeper than the limit of 64'],
  [workbook({ Timing: SHEET }).subarray(0, 2000), 'cannot be read as an Excel workbook'],
  [workbook({ Timing: SHEET }, 'ods'), 'not an Excel workbook'],
])('workbook refusal %#', async (bytes, message) => {
  expect(await refusalOf(tasksIn(bytes))).toContain(message);
});

const FIRST = 'xl/worksheets/sheet1.xml';

function edited(edit, name = FIRST, sheets = { Current: SHEET, Old: SHEET }) {
  const { [name]: part, ...others } = unzipSync(workbook(sheets));
  const xml = edit(strFromU8(part));
  return zipSync(xml === undefined ? others : { ...others, [name]: strToU8(xml) });
}

test.each([
  ['missing', () => undefined],
  ['empty', () => ''],
  ['cut short', (xml) => xml.slice(0, xml.indexOf('<row r="5"'))],
  ['without a tag', (xml) => xml.replace('<sheetData>', '')],
  ['something else', () => '<html><p>Access denied</p></html>'],
])('a sheet that is %s is refused by name, and no other takes its place', async (_, edit) => {
  expect(await refusalOf(tasksIn(edited(edit)))).toMatch(/"Current".*damaged/);
  expect((await tasksIn(edited(edit), { ignore: ['Current'] })).reading.table).toBe('Old');
});

test('so is one whose packed bytes are spoilt', async () => {
  const bytes = Buffer.from(edited((xml) => xml));
  const start = bytes.indexOf(FIRST) + FIRST.length;
  expect(await refusalOf(tasksIn(bytes.fill(0xff, start, start + 40)))).toMatch(/"Current".*damaged/);
});

test('a huge link is passed over', async () => {
  const link = '<hyperlinks><hyperlink ref="E1:XFD1048576" location="a > b"/></hyperlinks><!-- <p> -->';
  expect(
    await rowsIn(edited((xml) => xml.replace('</sheetData>', `$&${link}`), FIRST, { S: SHEET })),
  ).toEqual(TASKS);
});

test('where it cannot be passed over, the limits end the reading', async () => {
  const bytes = workbook({ S: [...SHEET, [{ t: 's', v: 'x', l: { Target: '#S!A1' } }]] }, 'xlsb');
  const parts = unzipSync(bytes);
  const sheet = Buffer.from(parts['xl/worksheets/sheet1.bin']);
  // The record of a link, its length, and then its first and last row and column.
  const range = sheet.lastIndexOf(Buffer.from([0xee, 0x03])) + 3;
  for (const [place, value] of [0, 1_048_575, 0, 16_383].entries())
    sheet.writeUInt32LE(value, range + 4 * place);
  expect(await refusalOf(tasksIn(zipSync({ ...parts, 'xl/worksheets/sheet1.bin': sheet })))).toMatch(
    /limit of .* link/,
  );
});

test('a sheet of periodic tasks and one of sporadic tasks are one set', async () => {
  const { tasks } = await tasksIn(workbook({ Periodic: SHEET, Sporadic: [HEADER, ['c', 1, 50, 5]] }));
  expect(tasks.map(({ name, sporadic }) => [name, sporadic])).toEqual([
    ['a', undefined],
    ['b', undefined],
    ['c', true],
  ]);
});

test('a sheet of locks beside the tasks is refused', async () => {
  const bytes = workbook({
    Timing: SHEET,
    Shared: [
      ['Mutex', 'Task', 'Hold time'],
      ['bus', 'a', 1],
    ],
  });
  expect(await refusalOf(tasksIn(bytes))).toMatch(/"Shared" could change the verdict: it has "Mutex"/);
});
