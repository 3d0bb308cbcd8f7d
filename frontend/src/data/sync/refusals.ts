/** Tells the failures that trying again will not mend from those of the link. */

import { Failure, statusOf } from "../../base/api/client";

/** The answer blames what was sent. */
export function isUnacceptable(error: unknown): boolean {
  return [400, 413, 415, 422].includes(statusOf(error) ?? 0);
}

/** The server itself says that this user may not write to the site. A stale CSRF token has a place, and is mended. */
export function isShutOut(error: unknown): boolean {
  return error instanceof Failure && [403, 404].includes(error.status) && error.explained && !error.problems[0]?.place;
}

export function isRefusal(error: unknown): boolean {
  return isUnacceptable(error) || isShutOut(error);
}
