import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds } from '../support/property.ts';
import { refusalOf, rowsIn, tasksIn } from '../support/reading.ts';

const named = (...names) => [
  [names[0], 2, 9, 7, 0],
  [names[1], 3, 12, 10, 0],
];
const [BARE, NAMED] = ['2 9 7\n3 12 10', 'a 2 9 7\nb 3 12 10'];
const CSV = 'name,wcet,period,deadline\na,2,9,7\nb,3,12,10';
const TABLE = '| Task | C | T | D |\n|:--|--:|:-:|---|\n| a | 2 | 9 | 7 |\n| b | 3 | 12 | 10 |';

test.each([
  `# C T D\n${BARE}`,
  `#C T D\n${BARE}`,
  `// wcet period deadline\n${BARE}`,
  `% C\tT\tD\n${BARE}`,
  `; C T D\n${BARE}`,
  `/* C T D */\n${BARE}`,
  `/*\n * Example 3\n * C T D\n */\n${BARE}`,
  `# period and deadline are whole numbers\n# columns: C, T, D\n# by hand\n${BARE}`,
  `# Format: <execution time> <period> <relative deadline>\n${BARE}`,
  `# each task is (C, T, D)\n${BARE}`,
  `# Execution Time Period Relative Deadline\n${BARE}`,
  `# C T D   (one task per line)\n${BARE}`,
  `# C T D\n# sorted by period, deadline, wcet\n${BARE}`,
  `# C T D [O]\n${BARE}`,
  `# 1:C 2:T 3:D\n${BARE}`,
  `# C/T/D\n${BARE}`,
  `# C T D\n2 # tasks\n${BARE}`,
  '# C, T, D\n<2, 9, 7>\n<3, 12, 10>',
  '(C1=2, T1=9, D1=7)\n(C2=3, T2=12, D2=10)',
  'int C[] = {2, 3};\nint T[] = {9, 12};\nint D[] = {7, 10};',
  'struct job { int c, t, d; };\nstruct log { int t, c, d; };\nstruct job set[] = {\n{2, 9, 7}, {3, 12, 10} };',
  '{"columns": ["C", "T", "D"], "data": [[2, 9, 7], [3, 12, 10]]}',
  '# C,T,D\n2,9,7\n#4,5,5\n3,12,10',
  '# C T D\n2, 9, 7 # fast\n# 4, 5, 5\n3, 12, 10  // slow',
  '# C T D\n1 2 9 7\n2 3 12 10',
  '#,C,T,D\n1,2,9,7\n2,3,12,10',
  `# C T D\n2\n${BARE}`,
  `2\nC T D\n${BARE}`,
  'C\t\tT\tD\n2\t9\t\t7\n3\t\t12\t10',
  '(C,T,D)\n(2,9,7)\n(3,12,10)',
  '# (wcet, period, deadline)\ntasks = [(2, 9, 7), (3, 12, 10)]',
  '// C, T, D\nint set[2][3] = { {2U, 9U, 7U},\n {3, 12, 10} };',
  '{ .wcet = 2, .period = 9, .deadline = 7 },\n{ .deadline = 10, .wcet = 3, .period = 12 },',
  '[["wcet", "period", "deadline"], [2, 9, 7], [3, 12, 10]]',
])('reads %j', async (content) => {
  expect(await rowsIn(content)).toEqual(named('T1', 'T2'));
});

test.each([
  `# C T D\n${NAMED}`,
  `# name, C, T, D\n${NAMED}`,
  `Task Name Execution Time Period Relative Deadline\n${NAMED}`,
  `Task ID WCET Ci Period Ti Deadline Di\n${NAMED}`,
  `Task   Run time   Period   Due date\n${NAMED}`,
  'Task Stack Size Exec min Exec max Period Deadline\na 64 1 2 9 7\nb 64 1 3 12 10',
  'Task C T D\n---- - - -\na: 2 9 7\nb: 3 12 10\nend',
  'name:wcet:period:deadline\na:2:9:7\nb:3:12:10',
  `Tasks with period and deadline\nExported,2024,3\n\n${CSV}\n\nAll times were measured by hand.`,
  CSV.replace('\n', '\n,-,-,-\n'),
  `${CSV}\nTotal,5,,`,
  `${CSV}\nTOTAL:,5,21,17`,
  `${CSV}\nSum,5,21,17\nAverage,2.5,10.5,8.5`,
  `${CSV}\n,5,21,17`,
  `${CSV}\nUtilisation,0.47`,
  `${CSV}\nAll tasks,5,36,`,
  `${CSV}\nSystem,5,21,17`,
  `${CSV}\nAll tasks,5,21,17\nMax,3,12,10\nCPU load,47%,,`,
  `${TABLE}\n<!-- | x | 1 | 2 | 2 | -->\n| ~~y~~ | 1 | 2 | 2 |`,
  TABLE.replace(/^/gm, '> '),
  TABLE.replace(/.*/, '\x1b[1m$&\x1b[0m'),
  'name,wcet,period,deadline,U\na,2,9,7,0.22\nb,3,12,10,0.25\n,,,,0.47',
  `\`\`\`csv\n${CSV}\n\`\`\``,
  `Here you are:\n\n~~~\n# C T D\n${NAMED}\n~~~\n\nRun it:\n\`\`\`sh\nedf run x\n\`\`\``,
  TABLE,
  `# Design\n\n| Pin | Use |\n|-|-|\n| 1 | LED |\n\n## Tasks\n\n${TABLE}\n| **Total** | **5** | | |\n\nSo U = 0.47.`,
  '**Task** | **C** | **T** | **D**\n--- | --- | --- | ---\n`a` | 2 | 9 | $7$\n\n**b** | 3 | 12 | 10',
  '+------+---+----+----+\n| Task | C | T  | D  |\n+======+===+====+====+\n| a | 2 | 9 | 7 |\n| b | 3 | 12 | 10 |\n+---+---+',
  '┌──────┬───┐\n│ Task │ C │ T │ D │\n├──────┼───┤\n│ a │ 2 │ 9 │ 7 │\n│ b │ 3 │ 12 │ 10 │\n└──────┴───┘',
  'Task,a,b\nC,2,3\nT,9,12\nD,7,10',
  '# C, T, D\na = (2, 9, 7)\nb = (3, 12, 10)',
  '# C, T, D\na(2; 9; 7), b(3; 12; 10)',
  `#include "os.h"
   #define N 2
   typedef struct { const char *name; unsigned wcet, period; int deadline; } task_t;
   static task_t tasks[N + 1] = {
     { "a", 2, 9, 7 },   /* fast */
     // { "old", 1, 2, 2 },
     { "b", 3, 12,
       10 },
     { NULL, 0, 0, 0 },
   };
   int main(int argc, char **argv) { return run(tasks, N); }`,
  "tasks = [\n  Task('a', wcet=2, period=9, deadline=7),\n  Task('b', wcet=3, period=12, deadline=10),\n]",
  "[{'name': 'a', 'C': 2, 'T': 9, 'D': 7}, {'name': 'b', 'C': 3, 'T': 12, 'D': 10}]",
  '{"name": "a", "C": 2, "T": 9, "D": 7}\n{"name": "b", "C": 3, "T": 12, "D": 10}',
])('reads %j', async (content) => {
  expect(await rowsIn(content)).toEqual(named('a', 'b'));
});

test.each([
  [`2\n${BARE}`, 'wcet,period,deadline', 'T1'],
  [`2 100\n${NAMED}`, 'name,wcet,period,deadline', 'a'],
  [`2\n36\n${NAMED}`, 'name,wcet,period,deadline', 'a'],
  [`2 tasks\n${BARE}`, 'C,T,D', 'T1'],
  ['1. (2, 9, 7)\n2. (3, 12, 10)', 'C,T,D', 'T1'],
  [`n = 2\n${BARE}`, 'C,T,D', 'T1'],
  [`Number of tasks: 2\n${BARE}`, 'C,T,D', 'T1'],
  ['2\r\n2,9,7\r\n3,12,10\r\n', 'wcet,period,deadline', 'T1'],
  ['(2,9,7)\n(3,12,10)', 'wcet,period,deadline', 'T1'],
  ['2\n(2, 9, 7),\n(3, 12, 10);', 'wcet,period,deadline', 'T1'],
  ['{2, 9, 7},\n{3, 12, 10}', 'wcet,period,deadline', 'T1'],
  ['{{2, 9, 7}, {3, 12, 10}}', 'wcet,period,deadline', 'T1'],
  ['[2, 9, 7]\n[3, 12, 10]', 'wcet,period,deadline', 'T1'],
  ['[[2, 9, 7], [3, 12, 10]]', 'wcet,period,deadline', 'T1'],
  ['(2 9 7)\n(3 12 10)', 'wcet,period,deadline', 'T1'],
  ['{"a", 2, 9, 7},\n{"b", 3, 12, 10},', 'name,wcet,period,deadline', 'a'],
  ['(a,2,9,7)\n(b,3,12,10)', 'name,wcet,period,deadline', 'a'],
  ['a: (2,9,7)\nb: (3,12,10)', 'wcet,period,deadline', 'a'],
  ['a = (2,9,7)\nb = (3,12,10)', 'name,wcet,period,deadline', 'a'],
  ['T1 (2,9,7)\nT2 (3,12,10)', 'wcet,period,deadline', 'T1'],
])('%j needs --columns, and is read with them', async (content, columns, first) => {
  expect(await refusalOf(tasksIn(content))).toContain('--columns');
  expect(await rowsIn(content, { columns })).toEqual(named(first, first === 'a' ? 'b' : 'T2'));
});

test('names may hold spaces where wider gaps part the cells', async () => {
  const content =
    'Task Name    Exec Time   Period   Deadline\nFan ctl      2           9        7\nLamp 2       3           12       10';
  expect(await rowsIn(content)).toEqual(named('Fan ctl', 'Lamp 2'));
});

test('titles with spaces in them, parted by one space, are read rightly or refused', async () => {
  const column = (cells, ...titles) => fc.constantFrom(...titles).map((title) => [title, ...cells]);
  const header = fc.tuple(
    column(['a', 'b'], 'Task', 'Task ID', 'Thread name'),
    column(
      [2, 3],
      'C',
      'Exec time',
      'Computation Time Ci',
      'Worst Case Execution Time',
      'Max execution time',
    ),
    column([9, 12], 'T', 'Ti', 'Period Ti', 'Min inter-arrival time', 'Cycle time'),
    column([7, 10], 'D', 'Di', 'Relative Deadline', 'Deadline Di', 'Due time'),
    column([0, 0], 'O', 'Release Time', 'First release'),
    column([1, 1], 'Priority', 'Stack size', 'Best Case Execution Time', 'U'),
  );
  const shuffled = header.chain((columns) => fc.shuffledSubarray(columns, { minLength: columns.length }));
  const outcomes = [];
  await holds(
    fc.asyncProperty(shuffled, async (columns) => {
      const content = [0, 1, 2].map((row) => columns.map((cells) => cells[row]).join(' ')).join('\n');
      const isRead = (await refusalOf(tasksIn(content))) === 'it was read';
      outcomes.push(isRead);
      if (isRead) expect(await rowsIn(content)).toEqual(named('a', 'b'));
    }),
  );
  expect(outcomes.filter(Boolean).length).toBeGreaterThan(0.9 * outcomes.length);
});

test('a task may be called "sum" or "#1", or A, B, C and D', async () => {
  expect(await rowsIn('name,wcet,period,deadline\n#1,2,9,7\nsum,3,12,10')).toEqual(named('#1', 'sum'));
  expect(await rowsIn(`${CSV}\nall sensors,5,40,40`)).toHaveLength(3);
  expect(await refusalOf(tasksIn('A,1,5\nB,1,6\nC,1,7\nD,1,8'))).toContain('has no header');
});

test('a count that is not the number of rows is reported', async () => {
  const { warnings } = await tasksIn(`5\n${BARE}`, { columns: 'C,T,D' });
  expect(warnings).toEqual([expect.stringMatching(/^set:1: .*no count of the rows/)]);
});

test('of several tables, one must be chosen', async () => {
  const content = `## Day\n${TABLE}\n\n## Night\n${TABLE.replace('| a |', '| owl |')}`;
  expect(await refusalOf(tasksIn(content))).toMatch(/has 2 tables[\s\S]*--table.*2 is "Night" on line 8/);
  for (const table of ['night', 2]) expect(await rowsIn(content, { table })).toEqual(named('owl', 'b'));
});

test.each([
  [`# C T D\n2\n${BARE}\n1\n4 5 5`, 'set:5: is another count'],
  [
    'name wcet period deadline offset\na    1    5      4        2\nb    1    5               3',
    'set:3: seems to leave out a cell',
  ],
  ['name=a wcet=1 period=5\nname=b wcet=2 period=8', 'set:1: no column for'],
  ['C,T\n2,9\n\nC,T\n3,12', 'set:4: has the header again'],
  ['// C, T\nt = { {2, 9},\n#ifdef FAST\n {3, 12},\n#endif\n};', 'set:3: makes rows depend on a condition'],
  ['name wcet period\nmy task 1 5', 'set:2: has 4 cells'],
  ['Foo Bar Period Baz Qux WCET\n1 2 3 4 5', 'cannot be matched'],
  [`text\n\n\`\`\`\n${CSV}\nc,x,1\n\`\`\``, 'set:7: wcet "x" is not a number'],
  [`${TABLE}\n| c | | 5 | 5 |`, 'set:5: wcet is missing'],
  ['# phase, period, e, D\nT1(1, 4, 1, 4)\nT2(5, 2, 4)', 'set:3: is shorter than the other tuples'],
  ['(C,T)\n(2,9)\n3,12\n(4,20)', 'set:3: has numbers outside the brackets'],
  ['// C, T\nt = { {2, 9},\n {3, 12},\n {WCET, 20} };', 'set:4: wcet "WCET" is not a number'],
  ['// C, T\nt = { {2, 9},\n {3, 12},\n {4, MS(20)} };', 'set:4: period "MS(20)" is not a number'],
  ['// C, T\nt = {\n {WCET_A, PERIOD_A},\n {3, 12} };', 'set:3: has no numbers, and macros are not expanded'],
  ['// C, T\nt = {\n {2, 9},\n {3, 12},', 'set:2: this { never closes'],
  [`t = [\n${'('.repeat(1000)}`, 'nested deeper than the limit of 64'],
])('refusal %#: names the place and the cause', async (content, message) => {
  expect(await refusalOf(tasksIn(content))).toContain(message);
});
