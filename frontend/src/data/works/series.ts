/** The kinds of entry that a lab makes in series. */
export const SERIES_KINDS = ["sampling", "specimen", "zone_sample", "fill_sample", "cushion_sample", "yard_sample"];
