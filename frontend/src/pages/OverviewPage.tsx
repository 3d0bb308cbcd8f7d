import { CircleCheck, Clock } from "lucide-preact";
import { say, t } from "../i18n/language";
import { dayAndTime, fromNow } from "../i18n/times";
import { elementLink, siteLink } from "../links";
import { isPit, Plan, PlanLegend } from "../pits/Plan";
import { useBook } from "../state/book";
import { FindingList, SeverityIcon } from "../ui/findings";
import { NoPits } from "./PitsPage";

const MOST_SHOWN = 5;

/** First what needs action, then the plan. */
export function OverviewPage() {
  const book = useBook();
  const { elements, findings, site } = book.loaded;
  const pits = elements.filter(isPit);
  if (!pits.length) return <NoPits />;
  const deviations = findings.filter((finding) => finding.severity === "deviation");
  const warnings = findings.filter((finding) => finding.severity === "warning");
  const built = pits.filter((pit) => pit.summary.stage === "concreted").length;
  const due = elements
    .flatMap(({ design, summary }) => summary.due.map((lack) => ({ code: design.code, at: lack.due_at ?? "", lack })))
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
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
        <a class="card" href={siteLink(book.code, "pits")}>
          <strong>
            {built} <small>/ {pits.length}</small>
          </strong>
          {t("Готово", "Built")}
          <progress value={built} max={pits.length} aria-label={t("Доля готовых", "Share built")} />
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
            {due.map(({ code, at, lack }) => (
              <li key={`${code} ${lack.rule}`}>
                <a class="row" href={elementLink(book.code, code)}>
                  <Clock class={Date.parse(at) < Date.now() ? "severity deviation" : "severity note"} />
                  <div class="grow">
                    <h3>
                      <span class="code">{code}</span>
                      {say(lack.missing)}
                    </h3>
                    <p>
                      {t("Срок", "Due")}: {dayAndTime(at, site.timezone)} ({fromNow(at)})
                    </p>
                  </div>
                </a>
              </li>
            ))}
            {deviations.length + due.length === 0 && (
              <li class="row">
                <CircleCheck class="severity passed" />{" "}
                {t("Отклонений и близких сроков нет", "No deviations, and nothing falls due")}
              </li>
            )}
          </ul>
        </div>
      </section>
      <section>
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
