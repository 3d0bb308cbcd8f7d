import { useEffect } from "preact/hooks";
import { useNow } from "../../../base/hooks/useNow";
import { t } from "../../../base/language/language";
import { onStopwatch } from "../../../base/language/times";

/** Counts down to the next reading. It rests on the entries' times, so it outlives a reload and a change of tablet. */
export function Timer({ until }: { until: string }) {
  const left = Date.parse(until) - useNow();
  const due = left <= 0;
  useEffect(() => {
    if (due && navigator.userActivation?.hasBeenActive) navigator.vibrate?.([400, 200, 400]);
  }, [due]);
  return (
    <div class={due ? "timer due" : "timer"} role="timer">
      <span>{due ? t("Пора снять отсчёт", "Take a reading now") : t("До отсчёта", "Next reading in")}</span>
      <strong>{due ? `+${onStopwatch(-left)}` : onStopwatch(left + 999)}</strong>
    </div>
  );
}
