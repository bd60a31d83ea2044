/** The members of a union that no sample is an instance of. */
export type Unsampled<Union, Sample> = Union extends unknown
  ? [Extract<Sample, Union>] extends [never]
    ? Union
    : never
  : never;

/** Fails the type check, and names what is missing, unless it is given `never`. */
export type None<Missing extends never> = Missing;

/** The items of the lists in a record. */
export type ItemOf<Lists extends Record<string, unknown[]>> = Lists[keyof Lists][number];
