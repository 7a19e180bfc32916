// The shapes of a few tokens, as sources for Unicode regular expressions.
export const NAME = String.raw`[\p{L}\p{N}\p{M}_]+`;
const LABEL = String.raw`[\p{Ll}\p{Lo}](?:${NAME})?`;

export const ARROW = "(?:<-?|←)";
export const SYMBOL = `#(?:${ARROW}|[&|@?])?${NAME}`;
export const CONNECTIVE = `[&|@]${LABEL}`;
export const IMPLICATION = ARROW + LABEL;
