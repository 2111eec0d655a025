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

/** As `remember`, for each owner by itself and for as long as that lives. */
export function rememberFor<Owner extends object, Args extends unknown[], T>(
  compute: (owner: Owner, ...args: Args) => Promise<T>,
) {
  const memos = new WeakMap<Owner, (...args: Args) => Promise<T>>();
  return (owner: Owner, ...args: Args): Promise<T> => {
    const memo = memos.get(owner) ?? remember((...own: Args) => compute(owner, ...own));
    memos.set(owner, memo);
    return memo(...args);
  };
}
