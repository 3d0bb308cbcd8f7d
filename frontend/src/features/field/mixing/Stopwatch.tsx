import { Flag, Square } from "lucide-preact";
import type { Figure } from "../../../base/api/types";
import { useNow } from "../../../base/hooks/useNow";
import { useSettled } from "../../../base/hooks/useSettled";
import { t } from "../../../base/language/language";
import { spell } from "../../../base/language/numbers";
import { onStopwatch } from "../../../base/language/times";
import { withUnit } from "../../../data/records/fields";
import { Figures } from "../../../widgets/sheets/Figures";
import { minutesOf, type Run } from "./stretch";

interface Props {
  run: Run;
  /** The sheet's figures for this direction of travel, whose bands the live values are shown against. */
  bands: Figure[];
  /** Whether the mixer can go on past the end of this stretch. */
  mayGoOn: boolean;
  onStop: (goesOn: boolean) => void;
  onCancel: () => void;
}

/** The rates that the stretch would have if it ended now. */
function liveRates(run: Run, bands: Figure[]): Figure[] {
  const { from_m, to_m, rpm } = run.settings;
  const speed = Math.abs(to_m - from_m) / minutesOf(run);
  const rates: Record<string, number | undefined> = { speed, rpm, feed: rpm ? (speed * 1000) / rpm : undefined };
  return bands.flatMap((band) => {
    const rate = rates[band.name.replace("_up", "")];
    if (rate === undefined) return [];
    const within = rate >= (band.low ?? 0) && rate <= (band.high ?? Infinity);
    const state = band.low === null && band.high === null ? null : within ? "passed" : "failed";
    return [{ ...band, value: Number(rate.toPrecision(3)), state }];
  });
}

export function Stopwatch({ run, bands, mayGoOn, onStop, onCancel }: Props) {
  const now = useNow();
  const settled = useSettled();
  const { from_m, to_m } = run.settings;
  return (
    <fieldset class="pad stopwatch" disabled={!settled}>
      <div class="timer" role="timer">
        <span>
          {spell(from_m)} → {withUnit(spell(to_m), "m")}
        </span>
        <strong>{onStopwatch(now - run.startedAt)}</strong>
      </div>
      <p class="muted small">{t("Если ход закончится сейчас:", "If the stretch ended now:")}</p>
      <Figures figures={liveRates(run, bands)} />
      <div class="actions large">
        {mayGoOn && (
          <button type="button" class="primary" onClick={() => onStop(true)}>
            <Flag /> {t("Прошли", "Passing")} {withUnit(spell(to_m), "m")}
          </button>
        )}
        <button type="button" class={mayGoOn ? undefined : "primary"} onClick={() => onStop(false)}>
          <Square /> {t("Стоп", "Stop")}
        </button>
      </div>
      <button type="button" onClick={onCancel}>
        {t("Ложный старт", "False start")}
      </button>
    </fieldset>
  );
}
