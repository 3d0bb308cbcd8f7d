import { Empty, Loading } from "../../../base/controls/messages";
import { t } from "../../../base/language/language";
import { WHOLE_SITE } from "../../../data/device/storage";
import { useStory } from "../../../data/journal/useStory";
import { FindingList } from "../../../widgets/findings/FindingList";
import { Checks } from "./Checks";
import { Journal } from "./Journal";

/** The findings that belong to no element, to be discussed and decided. */
export function WholeSitePage() {
  const { story, problems } = useStory(WHOLE_SITE, true);
  const verdict = story?.verdict;
  return (
    <div class="page narrow">
      <h1>{t("Объект в целом", "The site as a whole")}</h1>
      {!verdict ? (
        <Loading problems={problems} />
      ) : verdict.findings.length ? (
        <section class="card flush" aria-label={t("Замечания", "Findings")}>
          <FindingList findings={verdict.findings} entries={story.standing} />
        </section>
      ) : (
        <Empty title={t("Замечаний нет", "There are no findings")}>
          <p>
            {t(
              "Здесь видно, хватает ли на объекте испытаний и кернов.",
              "This page tells whether the site has enough load tests and cores.",
            )}
          </p>
        </Empty>
      )}
      {verdict && <Checks verdict={verdict} />}
      {story && story.entries.length > 0 && (
        <section>
          <h2>{t("Журнал", "Journal")}</h2>
          <div class="card flush">
            <Journal story={story} />
          </div>
        </section>
      )}
    </div>
  );
}
