import { Info, OctagonX, TriangleAlert } from "lucide-preact";
import type { Finding, Severity } from "../api/types";
import { say, t } from "../i18n/language";
import { severityName } from "../i18n/names";
import { spell } from "../i18n/numbers";
import { fromNow } from "../i18n/times";
import { elementLink } from "../links";
import { useBook } from "../state/book";

const ICONS = { deviation: OctagonX, warning: TriangleAlert, note: Info };

export function SeverityIcon({ severity }: { severity: Severity }) {
  const Icon = ICONS[severity];
  return <Icon class={`severity ${severity}`} role="img" aria-label={severityName(severity)} aria-hidden={false} />;
}

export function citation(source: Finding["source"], clause: string | null | undefined): string {
  return clause ? `${say(source)}, ${t("п.", "clause")} ${clause}` : say(source);
}

/** In a list of a whole site's findings, each leads to its element. */
export function FindingList({ findings, linked }: { findings: Finding[]; linked?: boolean }) {
  const book = useBook();
  return (
    <ul class="rows">
      {findings.map((finding) => (
        <li key={`${finding.element} ${finding.rule}`} class={`finding ${finding.severity}`}>
          {linked ? (
            <a class="row" href={elementLink(book.code, finding.element)}>
              <FindingText finding={finding} linked />
            </a>
          ) : (
            <div class="row">
              <FindingText finding={finding} />
            </div>
          )}
        </li>
      ))}
    </ul>
  );
}

function FindingText({ finding, linked }: { finding: Finding; linked?: boolean }) {
  const basis = finding.reason ? `${say(finding.source)}: ${finding.reason}` : citation(finding.source, finding.clause);
  return (
    <>
      <SeverityIcon severity={finding.severity} />
      <div class="grow">
        <h3>
          {linked && <span class="code">{finding.element}</span>}
          {say(finding.title)}
        </h3>
        <p>{say(finding.message)}</p>
        {finding.running_since && finding.measured !== null && (
          <p class="muted">
            {t("Отсчёт начался", "The count began")} {fromNow(finding.running_since)} ({spell(finding.measured)}{" "}
            {t("ч", "h")})
          </p>
        )}
        {!linked && (
          <p class="muted small">
            {severityName(finding.severity)} · {basis}
          </p>
        )}
      </div>
    </>
  );
}
