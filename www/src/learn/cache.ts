/** The cache for the files that a first visit does without. The service worker's build reads this too. */
export const LATER_CACHE = "smalp-later";
