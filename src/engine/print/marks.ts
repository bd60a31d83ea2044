// Lone surrogates never survive in a value or in prose, so no text can forge these marks.

/** Stands for a `<` at the end of a piece of text until the text after it is known. */
export const UNDECIDED = '\ud800';

/** Stands for a message, or for a part of one that is not text. */
export const PART = '\ud801';

/** Stands at the end of a section that asks to be cached. */
export const CACHE = '\ud802';
