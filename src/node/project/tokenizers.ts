import { countCl100k } from '#cl100k';
import { countO200k } from '#o200k';

/** The tokenizers that a flag or the config file can name. */
export const TOKENIZER_BY_NAME = { o200k_base: countO200k, cl100k_base: countCl100k };
