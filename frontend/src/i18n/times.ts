import { t } from "./language";

const MINUTE = 60_000;

/** Times show in the site's zone, wherever the reader is. */
export function dayAndTime(moment: string, timeZone?: string): string {
  const date = new Date(moment);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  const parts = { day: "numeric", month: "short", year, hour: "2-digit", minute: "2-digit" } as const;
  return date.toLocaleString(t("ru-RU", "en-GB"), { ...parts, timeZone });
}

export function fromNow(moment: string): string {
  const minutes = Math.round((Date.parse(moment) - Date.now()) / MINUTE);
  const words = new Intl.RelativeTimeFormat(t("ru", "en"), { style: "short" });
  if (Math.abs(minutes) < 90) return words.format(minutes, "minute");
  if (Math.abs(minutes) < 48 * 60) return words.format(Math.trunc(minutes / 60), "hour");
  return words.format(Math.trunc(minutes / 1440), "day");
}

/** The value of a datetime-local input that shows this moment on the site's wall clock. */
export function toWallClock(moment: string | number, timeZone: string): string {
  return new Date(moment).toLocaleString("sv-SE", { timeZone }).replace(" ", "T").slice(0, 16);
}

export function fromWallClock(wall: string, timeZone: string): string {
  const asUtc = Date.parse(`${wall}Z`);
  const offsetAt = (instant: number) => Date.parse(`${toWallClock(instant, timeZone)}Z`) - instant;
  // The first guess may fall on the other side of a change of clocks.
  return new Date(asUtc - offsetAt(asUtc - offsetAt(asUtc))).toISOString();
}
