/** How deep tags and sections may nest. */
export const MAX_NESTING = 500;

/** How long a chain of components may be. One level of nesting often takes two or three. */
export const MAX_COMPONENT_DEPTH = 1500;

/** How many items an iterable that is not an array may yield, and how many promises a render may await. */
export const MAX_ITEMS = 1_000_000;
