import { useState } from "preact/hooks";
import type { paths } from "../../../../generated/schema";
import { answer, atSite, client } from "../../../base/api/client";
import type { Site } from "../../../base/api/types";
import { t } from "../../../base/language/language";
import { type Book, useBook } from "../../../data/journal/book";
import { Form } from "../../../widgets/forms/Form";
import { siteFields } from "../../../widgets/forms/siteFields";
import { LimitList } from "./LimitList";
import { SiteSets } from "./SiteSets";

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
  const [saved, setSaved] = useState(false);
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
      <SiteSets />
      <LimitList
        limits={limits}
        works={book.works}
        reasonHint={t("Например, ППР, лист 4", "Such as: method statement, sheet 4")}
        onChange={(change) => changeSite(book, (site) => ({ limits: change(site.limits) }))}
      />
    </div>
  );
}
