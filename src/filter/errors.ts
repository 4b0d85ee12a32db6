// The filter's errors. Each has a `code`, which a program can test, and which stays the same in later releases.

export type FilterErrorCode =
  | "ERR_INVALID_ARG_TYPE"
  | "ERR_OUT_OF_RANGE"
  | "ERR_FILTER_FULL"
  | "ERR_NOT_A_FILTER"
  | "ERR_FILTER_VERSION"
  | "ERR_FILTER_DAMAGED";

export function withCode(code: FilterErrorCode, error: Error): Error {
  return Object.assign(error, { code });
}

export function wrongType(message: string): Error {
  return withCode("ERR_INVALID_ARG_TYPE", new TypeError(message));
}

/**
 * A program can load this code twice, by `import` and by `require`, or from both packages. This makes `instanceof` know
 * the instances of every copy of a class, by a symbol that all of them share.
 */
export function recogniseCopies(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`cuckoo-pages.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    // A subclass inherits this method, but must not claim the instances of its parent.
    value(this: { prototype: object }, value: object): boolean {
      return this === type ? mark in Object(value) : Object.prototype.isPrototypeOf.call(this.prototype, value);
    },
  });
}

/** `add` throws this, and has then changed nothing. */
export class FilterFullError extends Error {
  override readonly name = "FilterFullError";
  readonly code = "ERR_FILTER_FULL";

  constructor(
    /** Whether the filter has no room for this key, or only for no more copies of it. */
    readonly reason: "full" | "copies",
    message: string,
  ) {
    super(message);
  }
}

recogniseCopies(FilterFullError, "FilterFullError");
