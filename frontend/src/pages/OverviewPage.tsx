import { CircleCheck } from "lucide-preact";
import { t } from "../i18n/language";
import { isFinished } from "../i18n/names";
import { elementLink, siteLink } from "../links";
import { hasPlan, Plan, PlanLegend } from "../plan/Plan";
import { useBook } from "../state/book";
import { DueList, dueAmong } from "../ui/DueList";
import { FindingList, SeverityIcon } from "../ui/findings";
import { NoElements } from "../works/NoElements";
import { workLink } from "../works/works";

const MOST_SHOWN = 5;

/** First what needs action, then the plan. */
export function OverviewPage() {
  const book = useBook();
  const { elements, findings } = book.loaded;
  if (!elements.length) return <NoElements work={book.works[0] ?? "pits"} />;
  const deviations = findings.filter((finding) => finding.severity === "deviation");
  const warnings = findings.filter((finding) => finding.severity === "warning");
  const staged = elements.filter(({ summary }) => summary.stage);
  const built = staged.filter(({ summary }) => isFinished(summary.stage)).length;
  const due = dueAmong(elements);
  const sections = elements.filter(({ design }) => design.type === "section");

  return (
    <div class="page overview">
      <div class="figures">
        <a class="card" href={`${siteLink(book.code, "findings")}?severity=deviation`}>
          <strong>
            <SeverityIcon severity="deviation" /> {deviations.length}
          </strong>
          {t("Отклонения", "Deviations")}
        </a>
        <a class="card" href={`${siteLink(book.code, "findings")}?severity=warning`}>
          <strong>
            <SeverityIcon severity="warning" /> {warnings.length}
          </strong>
          {t("Предупреждения", "Warnings")}
        </a>
        <a class="card" href={workLink(book)}>
          <strong>
            {built} <small>/ {staged.length}</small>
          </strong>
          {t("Готово", "Built")}
          <progress value={built} max={staged.length} aria-label={t("Доля готовых", "Share built")} />
        </a>
      </div>
      <section>
        <h2>{t("Требует действий", "Needs action")}</h2>
        <div class="card flush">
          <FindingList findings={deviations.slice(0, MOST_SHOWN)} />
          <ul class="rows">
            {deviations.length > MOST_SHOWN && (
              <li>
                <a class="row link" href={`${siteLink(book.code, "findings")}?severity=deviation`}>
                  {t("Все отклонения", "All deviations")}: {deviations.length}
                </a>
              </li>
            )}
            {deviations.length + due.length === 0 && (
              <li class="row">
                <CircleCheck class="severity passed" />{" "}
                {t("Отклонений и близких сроков нет", "No deviations, and nothing falls due")}
              </li>
            )}
          </ul>
          <DueList due={due} most={MOST_SHOWN} />
        </div>
      </section>
      <section hidden={!hasPlan(elements)}>
        <h2>{t("План", "Plan")}</h2>
        <div class="card flush">
          <Plan elements={elements} linkTo={(code) => elementLink(book.code, code)} />
          <PlanLegend />
        </div>
        <div class="actions">
          {sections.map(({ design, summary }) => (
            <a key={design.code} class="button" href={elementLink(book.code, design.code)}>
              {summary.worst && <SeverityIcon severity={summary.worst} />} {design.code}
            </a>
          ))}
        </div>
      </section>
    </div>
  );
}
