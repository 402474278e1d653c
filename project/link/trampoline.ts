/** A computation that asks for others by yielding them, so that its depth costs heap and not call stack. */
export type Task<Result> = Generator<Task<unknown>, Result, unknown>;

/** `yield* call(task)` is a recursive call. */
export function* call<Result>(task: Task<Result>): Task<Result> {
  return (yield task) as Result;
}

export function run<Result>(task: Task<Result>): Result {
  const stack: Task<unknown>[] = [task];
  let result: unknown;
  for (let top; (top = stack.at(-1));) {
    const next = top.next(result);
    result = next.done ? next.value : undefined;
    if (next.done) stack.pop();
    else stack.push(next.value);
  }
  return result as Result;
}
