import { useState } from "preact/hooks";
import type { paths } from "../../generated/schema";
import { answer, atSite, client } from "../api/client";
import type { Catalogue, LimitInfo, Site } from "../api/types";
import { Form } from "../forms/Form";
import { ownField, withUnit } from "../forms/fields";
import { say, t } from "../i18n/language";
import { spell } from "../i18n/numbers";
import { type Book, useBook } from "../state/book";
import { useAction } from "../state/hooks";
import { catalogue } from "../state/session";
import { Dialog } from "../ui/Dialog";
import { citation } from "../ui/findings";
import { Problems } from "../ui/notices";
import { siteFields } from "./siteFields";

type Works = paths["/api/v1/sites/{code}"]["put"]["requestBody"]["content"]["application/json"]["works"];

/** Starts from the settings as they are now, so that another supervisor's change is not undone. */
async function changeSite(book: Book, change: (site: Site) => Partial<Site>) {
  const current = await answer(client.GET("/api/v1/sites/{code}", atSite(book.code)));
  const { code, name, timezone, limits, works } = { ...current, ...change(current) };
  await answer(
    client.PUT("/api/v1/sites/{code}", {
      ...atSite(code),
      body: { code, name, timezone, limits, works: (works ?? undefined) as Works },
    }),
  );
  await book.refresh();
}

export function SettingsPage() {
  const book = useBook();
  const { name, timezone, limits } = book.site;
  const [edited, setEdited] = useState<LimitInfo>();
  const [saved, setSaved] = useState(false);
  const rules = Object.values(catalogue().rules).filter((rule) => rule.limits.length);
  const isOwn = (rule: Rule) => rule.limits.some((limit) => limits[limit.name]);
  const ofWork = (work: string | null) => rules.filter((rule) => !isOwn(rule) && (rule.work ?? null) === work);
  return (
    <div class="page narrow">
      <section class="card" onInput={() => setSaved(false)}>
        <h2>{t("Объект", "The site")}</h2>
        <Form
          fields={siteFields(timezone)}
          initial={{ name, timezone, works: (book.site.works ?? book.works).join(" ") }}
          onSave={(values) => changeSite(book, () => values).then(() => setSaved(true))}
        >
          <span class="saved" role="status">
            {saved && t("Сохранено", "Saved")}
          </span>
        </Form>
      </section>
      <h2>{t("Допуски", "Limits")}</h2>
      <p class="muted">
        {t(
          "Значения взяты из норм прошлых лет и не сверены с действующими СП и ГОСТ. Замените любое значением из своего проекта.",
          "The defaults come from old norms and have not been compared with today's СП and ГОСТ. Replace any with the one in your design.",
        )}
      </p>
      <Limits rules={rules.filter(isOwn)} onEdit={setEdited} />
      {[...book.works, null].map((work) => (
        <details key={work} class="limits" open={work !== null && book.works.length === 1}>
          <summary>{say(catalogue().works[work ?? ""]?.title ?? { ru: "Записи", en: "Entries" })}</summary>
          <Limits rules={ofWork(work)} onEdit={setEdited} />
        </details>
      ))}
      {edited && <LimitDialog limit={edited} onClose={() => setEdited(undefined)} />}
    </div>
  );
}

type Rule = Catalogue["rules"][string];

function Limits({ rules, onEdit }: { rules: Rule[]; onEdit: (limit: LimitInfo) => void }) {
  const { limits } = useBook().site;
  return (
    <div class="column">
      {rules.map((rule) => (
        <section key={rule.limits[0]?.name} class="card flush">
          <div class="row">
            <div>
              <h3>{say(rule.title)}</h3>
              <p class="muted small">{citation(rule.source.title, rule.source.clause)}</p>
            </div>
          </div>
          <ul class="rows">
            {rule.limits.map((limit) => {
              const replaced = limits[limit.name];
              return (
                <li key={limit.name}>
                  <button type="button" class="row" onClick={() => onEdit(limit)}>
                    <span class="grow">
                      {say(limit.label)}
                      {replaced && <span class="reason small">{replaced.reason}</span>}
                    </span>
                    {replaced && <del class="muted">{spell(limit.default)}</del>}
                    <strong class="link">{withUnit(spell(replaced?.value ?? limit.default), limit.unit)}</strong>
                  </button>
                </li>
              );
            })}
          </ul>
        </section>
      ))}
    </div>
  );
}

function LimitDialog({ limit, onClose }: { limit: LimitInfo; onClose: () => void }) {
  const book = useBook();
  const reset = useAction();
  const own = book.site.limits[limit.name];
  const hint = `${t("По норме", "The default is")} ${withUnit(spell(limit.default), limit.unit)}`;
  const fields = [
    ownField("value", "Значение", "Value", { sort: "number", unit: limit.unit, hint }),
    ownField("reason", "Основание", "Reason", {
      hint: t("Например, ППР, лист 4", "Such as: method statement, sheet 4"),
    }),
  ];
  const set = (replacement?: Site["limits"][string]) =>
    changeSite(book, ({ limits: { [limit.name]: _, ...others } }) => ({
      limits: replacement ? { ...others, [limit.name]: replacement } : others,
    })).then(onClose);
  return (
    <Dialog title={say(limit.label)} onClose={onClose}>
      <Form
        fields={fields}
        initial={{ value: spell(own?.value ?? limit.default), reason: own?.reason ?? "" }}
        onSave={({ value, reason }) => set({ value: Number(value), reason: String(reason) })}
      >
        {own && (
          <button type="button" onClick={() => reset.run(() => set())}>
            {t("Вернуть значение нормы", "Back to the default")}
          </button>
        )}
      </Form>
      <Problems problems={reset.problems} />
    </Dialog>
  );
}
