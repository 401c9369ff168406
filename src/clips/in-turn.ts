/** A function whose calls run one after another, each once the one before has settled. */
export function inTurn<Values extends unknown[], Result>(
  work: (...values: Values) => Promise<Result>,
): (...values: Values) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (...values) => {
    const result = last.then(() => work(...values));
    last = result.catch(() => {});
    return result;
  };
}
