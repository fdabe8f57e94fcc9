import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles } from '../../firmware-protocol/generate/index.ts';
import { BOARD, RELEASE_UNIT, SCHEDULER, SELF_TEST } from '../../firmware-protocol/registers.ts';
import { SOC } from '../../firmware-protocol/soc.ts';
import { packagePath } from '../../host/base/paths.ts';

const registers = Object.entries({ ...SCHEDULER, ...BOARD, ...SELF_TEST, ...RELEASE_UNIT, ...SOC });

test.each(Object.entries(generatedFiles()))('%s is what `npm run generate` writes', (path, text) => {
  expect(readFileSync(packagePath(path), 'utf8')).toBe(text);
});

test('no two registers share an address, and each array is aligned', () => {
  const addresses = registers.flatMap(([, { address, words = 1 }]) =>
    Array.from({ length: words }, (_, i) => address + i),
  );
  expect(new Set(addresses).size).toBe(addresses.length);
  expect(registers.filter(([, { address, words = 1 }]) => address % words !== 0)).toEqual([]);
});

test.each(registers.filter(([, { fields }]) => fields))(
  'the fields of %s fit a word without overlap',
  (_, { fields }) => {
    const bits = Object.values(fields).flatMap(({ lsb, width }) =>
      Array.from({ length: width }, (_, i) => lsb + i),
    );
    expect(new Set(bits).size).toBe(bits.length);
    expect(Math.max(...bits)).toBeLessThan(32);
  },
);
