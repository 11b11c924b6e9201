// The keys of `CrateModel.mentions` that are more than a name.

export const PAIR_MARK = '>';
const ARGUMENT_MARK = '=';

/** A call that is made on another's result. */
export const pairKey = (previous: string, next: string): string => previous + PAIR_MARK + next;

/** `callee` is `.method`, `owner::function` or `function`. A method's receiver is parameter 0. */
export const parameterKey = (callee: string, parameter: number): string => `${callee} ${parameter}`;

/** `constant` is a literal, `NAME`, `Owner::NAME` or `owner::function()`. */
export const argumentKey = (callee: string, parameter: number, constant: string): string =>
  parameterKey(callee, parameter) + ARGUMENT_MARK + constant;

/** An `argumentKey` as its `parameterKey` and its constant. Any other key has no second part. */
export const splitArgumentKey = (key: string): string[] => key.split(ARGUMENT_MARK);
