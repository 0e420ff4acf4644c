/** Remembers the result for the latest arguments. */
export function memo<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | null = null;
  return (...args) => {
    if (!last || last.args.some((arg, at) => arg !== args[at])) {
      last = { args, result: compute(...args) };
    }
    return last.result;
  };
}
