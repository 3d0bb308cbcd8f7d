/** Whether this device's clock can be believed. Deadlines rest on it. */

import { signal } from "@preact/signals";
import { recall, remember } from "./memory";

const MINUTE = 60_000;
const TOLERATED_MINUTES = 5;

/** The server's time at the last contact, and how far ahead of it this clock was. */
const contact = signal(recall<{ serverTime: number; ahead: number }>("clock"));

export function compareClocks(serverDate: string | null) {
  const serverTime = Date.parse(serverDate ?? "");
  if (Number.isNaN(serverTime)) return;
  contact.value = { serverTime, ahead: Date.now() - serverTime };
  remember("clock", contact.value);
}

/** For a clock that was set right with no link to confirm it. */
export function trustClock() {
  contact.value = undefined;
  remember("clock", undefined);
}

/** Minutes ahead, or behind if negative; nothing if the clock is near enough. */
export function clockError(): number | undefined {
  const { serverTime = 0, ahead = 0 } = contact.value ?? {};
  // A clock that shows a time before the last contact has been reset since.
  const minutes = Math.round(Math.min(ahead, Date.now() - serverTime) / MINUTE);
  return Math.abs(minutes) > TOLERATED_MINUTES ? minutes : undefined;
}

/**
 * The time of a new entry. Entries count in the order of time, so it never goes before the one that it follows, as it
 * would after a fast clock is set right. Any such shift is owned up to as part of the clock's error.
 */
export function stampAfter(previous: { at: string } | undefined): { at: string; clock_error_min?: number } {
  const now = Date.now();
  const at = Math.max(now, previous ? Date.parse(previous.at) + 1 : now);
  const error = (clockError() ?? 0) + Math.round((at - now) / MINUTE);
  return { at: new Date(at).toISOString(), clock_error_min: Math.abs(error) > TOLERATED_MINUTES ? error : undefined };
}
