import { CircleCheck, Eye } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, atSite, client } from "../../../base/api/client";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { say, t } from "../../../base/language/language";
import { elementName } from "../../../base/language/names";
import { elementLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { SeverityIcon } from "../../../widgets/findings/FindingList";

const MOST_SHOWN = 8;

/** The deviations that new rules raised on stored work, until a supervisor has looked. */
export function Raised() {
  const { code, site, supervised } = useBook();
  const { value: raised = [], reload } = useLoaded(`${code} ${site.head_seq}`, async () =>
    supervised ? answer(client.GET("/api/v1/sites/{code}/raised", atSite(code))) : [],
  );
  const { busy, problems, run } = useAction();
  const [whole, setWhole] = useState(false);
  if (!raised.length) return null;
  const shown = whole ? raised : raised.slice(0, MOST_SHOWN);
  const path = { code, raised_id: raised.reduce((last, { id }) => Math.max(last, id), 0) };
  const markSeen = () =>
    answer(client.PUT("/api/v1/sites/{code}/raised/{raised_id}/seen", { params: { path } })).then(reload);
  return (
    <section class="card flush raised">
      <header class="row">
        <div class="grow">
          <h2>{t("Обновлённые правила нашли отклонения", "The updated rules found deviations")}</h2>
          <p class="muted small">
            {t("В прежних записях", "In stored work")}: {raised.length} · {t("по принятым работам", "on accepted work")}
            : {raised.filter(({ accepted }) => accepted.length).length}
          </p>
        </div>
      </header>
      <ul class="rows">
        {shown.map(({ id, finding, accepted, is_open }) => (
          <li key={id}>
            <a class="row" href={elementLink(code, finding.element)}>
              {is_open ? <SeverityIcon severity="deviation" /> : <CircleCheck class="severity passed" />}
              <div class="grow">
                <h3>
                  <span class="code">{elementName(finding.element)}</span>
                  {say(finding.title)}
                </h3>
                <p>{say(finding.message)}</p>
                {!is_open && <p class="muted small">{t("Уже закрыто", "Closed since")}</p>}
                {accepted.length > 0 && (
                  <p class="reason small">
                    {t("Работа уже принята", "On accepted work")}: {accepted.slice(0, MOST_SHOWN).join(", ")}
                    {accepted.length > MOST_SHOWN && ` +${accepted.length - MOST_SHOWN}`}
                  </p>
                )}
              </div>
            </a>
          </li>
        ))}
      </ul>
      <Problems problems={problems} />
      <div class="row">
        {shown.length < raised.length ? (
          <button type="button" onClick={() => setWhole(true)}>
            {t("Показать все", "Show all")}: {raised.length}
          </button>
        ) : (
          <button type="button" disabled={busy} onClick={() => run(markSeen)}>
            <Eye /> {t("Список просмотрен", "I have seen the list")}
          </button>
        )}
      </div>
    </section>
  );
}
