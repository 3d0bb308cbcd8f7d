import { ChevronRight, Plus, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation, useRoute } from "preact-iso";
import { FileButton } from "../../../base/controls/FileButton";
import { Empty, Loading, Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { t } from "../../../base/language/language";
import { limitSetLink } from "../../../base/links";
import { TopBar } from "../../../widgets/navigation/TopBar";
import { aboutSet, LimitSetPage } from "./LimitSetPage";
import { NewSetDialog } from "./NewSetDialog";
import { listSets, loadSet } from "./requests";

export function LimitSetsPage() {
  const id = Number(useRoute().params.id);
  return (
    <>
      <TopBar />
      {id ? <LimitSetPage key={id} id={id} /> : <List />}
    </>
  );
}

function List() {
  const { route } = useLocation();
  const { value: sets, problems } = useLoaded("limit sets", listSets);
  const loading = useAction();
  const [creating, setCreating] = useState(false);
  if (!sets) return <Loading problems={problems} />;
  const load = (file: File) => loading.run(async () => route(limitSetLink((await loadSet(file)).id)));
  return (
    <main class="page narrow">
      <header class="page-heading">
        <h1 class="grow">{t("Наборы допусков", "Sets of limits")}</h1>
        <FileButton accept=".json,application/json" disabled={loading.busy} onFile={load}>
          <Upload /> {t("Загрузить из файла", "Load from a file")}
        </FileButton>
        <button type="button" class="primary" onClick={() => setCreating(true)}>
          <Plus /> {t("Новый набор", "New set")}
        </button>
      </header>
      <p class="muted">
        {t(
          "Допуски действующих норм или стандарта компании, каждый со своим источником. Набор применяют в настройках объекта.",
          "The limits of today's norms or of a company standard, each with its source. A set is applied in a site's settings.",
        )}
      </p>
      <Problems problems={[...problems, ...loading.problems]} />
      {sets.length ? (
        <ul class="card flush rows">
          {sets.map((set) => (
            <li key={set.id}>
              <a class="row" href={limitSetLink(set.id)}>
                <div class="grow">
                  <h2>{set.name}</h2>
                  <p class="muted small">{aboutSet(set)}</p>
                </div>
                <ChevronRight />
              </a>
            </li>
          ))}
        </ul>
      ) : (
        <Empty title={t("Наборов пока нет", "There are no sets yet")}>
          <p>
            {t(
              "Создайте набор, загрузите его из файла или сохраните как набор допуски из настроек объекта.",
              "Make one, load one from a file, or save a site's limits as a set in its settings.",
            )}
          </p>
        </Empty>
      )}
      {creating && <NewSetDialog onClose={() => setCreating(false)} />}
    </main>
  );
}
