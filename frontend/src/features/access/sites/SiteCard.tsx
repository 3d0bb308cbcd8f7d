import { Clock } from "lucide-preact";
import type { Site } from "../../../base/api/types";
import { Meter } from "../../../base/controls/Meter";
import { say, t } from "../../../base/language/language";
import { roleName } from "../../../base/language/names";
import { fromNow } from "../../../base/language/times";
import { siteLink } from "../../../base/links";
import { SeverityIcon } from "../../../widgets/findings/FindingList";

export function SiteCard({ site }: { site: Site }) {
  const { built = 0, to_build = 0, oldest_deviation: oldest, next_due: due } = site.glance ?? {};
  const late = due && Date.parse(due.at) < Date.now();
  return (
    <a class="card site-card" href={siteLink(site.code)}>
      <div class="page-heading">
        <div class="grow">
          <h2>{site.name}</h2>
          <p class="muted">{roleName(site.role)}</p>
        </div>
        {site.deviations > 0 && (
          <strong class="count">
            <SeverityIcon severity="deviation" /> {site.deviations}
          </strong>
        )}
        {site.warnings > 0 && (
          <strong class="count">
            <SeverityIcon severity="warning" /> {site.warnings}
          </strong>
        )}
      </div>
      {to_build > 0 && (
        <div class="metered">
          {t("Готово", "Built")}
          <span>
            <strong>{built}</strong> / {to_build}
          </span>
          <Meter done={built} whole={to_build} />
        </div>
      )}
      {oldest && (
        <p class="matter">
          <SeverityIcon severity="deviation" />
          <span>
            {t("Самое давнее", "Oldest")}, {fromNow(oldest.at)}: <strong>{oldest.element}</strong> {say(oldest.what)}
          </span>
        </p>
      )}
      {due && (
        <p class="matter">
          <Clock class={late ? "severity deviation" : "severity note"} />
          <span>
            {t("Срок", "Due")} {fromNow(due.at)}: <strong>{due.element}</strong> {say(due.what)}
          </span>
        </p>
      )}
    </a>
  );
}
