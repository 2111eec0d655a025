/** Keeps the result for the latest arguments, which are compared as JSON. A failure is not kept. */
export function remember<Args extends unknown[], T>(compute: (...args: Args) => Promise<T>) {
  let last: { key: string; result: Promise<T> } | undefined;
  return (...args: Args): Promise<T> => {
    const key = JSON.stringify(args);
    if (last?.key === key) return last.result;
    const entry = { key, result: compute(...args) };
    last = entry;
    entry.result.catch(() => {
      if (last === entry) last = undefined;
    });
    return entry.result;
  };
}
