/** How many of the leading items pass a test that, once failed, fails for all later ones. */
export function countLeading<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** By the first place at which two lists of one length differ. */
export function compareLists(a: readonly number[], b: readonly number[]): number {
  return a.map((value, index) => value - (b[index] as number)).find(Boolean) ?? 0;
}
