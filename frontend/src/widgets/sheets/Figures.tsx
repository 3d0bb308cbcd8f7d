import { Check, TriangleAlert } from "lucide-preact";
import type { Figure } from "../../base/api/types";
import { say, t } from "../../base/language/language";
import { spell } from "../../base/language/numbers";
import { unitName } from "../../data/records/fields";

export function Figures({ figures }: { figures: Figure[] }) {
  return (
    <dl class="gauges">
      {figures.map((figure) => (
        <Gauge key={figure.name} figure={figure} />
      ))}
    </dl>
  );
}

function bandOf({ low, high }: Figure): string | undefined {
  if (low !== null && high !== null) return `${spell(low)}–${spell(high)}`;
  if (low !== null) return `${t("от", "from")} ${spell(low)}`;
  return high === null ? undefined : `${t("до", "up to")} ${spell(high)}`;
}

/** A value, and where it stands against its band. */
function Gauge({ figure }: { figure: Figure }) {
  const { value, low, high, state } = figure;
  const band = bandOf(figure);
  const end = Math.max((high ?? low ?? 0) * 1.35, value ?? 0) || 1;
  const share = (amount: number) => `${Math.max(0, (amount / end) * 100)}%`;
  return (
    <div class={`gauge ${state ?? ""}`}>
      <dt>
        {say(figure.label)}, {unitName(figure.unit)}
      </dt>
      <dd>
        <strong>{value === null ? "—" : spell(value)}</strong>
        {state === "passed" && <Check role="img" aria-hidden={false} aria-label={t("В допуске", "In range")} />}
        {state === "failed" && (
          <TriangleAlert role="img" aria-hidden={false} aria-label={t("Вне допуска", "Out of range")} />
        )}
        {band && <small>{band}</small>}
        {band && (
          <span class="band">
            <span style={{ left: share(low ?? 0), right: `calc(100% - ${share(high ?? end)})` }} />
            {value !== null && <i style={{ left: share(value) }} />}
          </span>
        )}
      </dd>
    </div>
  );
}
