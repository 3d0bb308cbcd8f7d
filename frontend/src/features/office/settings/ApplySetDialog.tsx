import { ChevronRight } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { answer, client, problemsOf, statusOf } from "../../../base/api/client";
import type { LimitSet, LimitSetPreview, Problem } from "../../../base/api/types";
import { Dialog } from "../../../base/controls/Dialog";
import { Empty, Loading, Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { t } from "../../../base/language/language";
import { useBook } from "../../../data/journal/book";
import { LimitSetsLink } from "../../../widgets/navigation/LimitSetsLink";
import { LimitEffects } from "./LimitEffects";
import { aboutSet } from "./LimitSetPage";
import { labelled } from "./labels";
import { listSets } from "./requests";

const ROUTE = "/api/v1/sites/{code}/limit-sets/{set_id}";

export function ApplySetDialog({ onClose, onApplied }: { onClose: () => void; onApplied: (set: LimitSet) => void }) {
  const [set, choose] = useState<LimitSet>();
  return (
    <Dialog title={set?.name ?? t("Применить набор", "Apply a set")} onClose={onClose}>
      {set ? <Preview set={set} onApplied={() => onApplied(set)} /> : <Sets onChoose={choose} />}
    </Dialog>
  );
}

function Sets({ onChoose }: { onChoose: (set: LimitSet) => void }) {
  const { value: sets, problems } = useLoaded("limit sets", listSets);
  if (!sets) return problems.length ? <Problems problems={problems} /> : <Loading />;
  if (!sets.length) {
    return (
      <Empty title={t("Наборов пока нет", "There are no sets yet")}>
        <LimitSetsLink />
      </Empty>
    );
  }
  return (
    <ul class="rows">
      {sets.map((set) => (
        <li key={set.id}>
          <button type="button" class="row" onClick={() => onChoose(set)}>
            <span class="grow">
              <strong>{set.name}</strong>
              <span class="line muted small">{aboutSet(set)}</span>
            </span>
            <ChevronRight />
          </button>
        </li>
      ))}
    </ul>
  );
}

function Preview({ set, onApplied }: { set: LimitSet; onApplied: () => void }) {
  const book = useBook();
  const params = { path: { code: book.code, set_id: set.id } };
  const [choice, setChoice] = useState({ keep: [] as string[], reset_others: false });
  const [shown, setShown] = useState<{ choice: typeof choice; preview: LimitSetPreview }>();
  const [trouble, setTrouble] = useState<Problem[]>([]);
  const applying = useAction();
  // Not polled: what is applied must be what was read, so it never changes by itself.
  useEffect(() => {
    let wanted = true;
    setTrouble([]);
    answer(client.POST(`${ROUTE}/preview`, { params, body: choice })).then(
      (preview) => wanted && setShown({ choice, preview }),
      (error) => wanted && setTrouble(problemsOf(error)),
    );
    return () => {
      wanted = false;
    };
  }, [choice]);
  if (!shown) return trouble.length ? <Problems problems={trouble} /> : <Loading />;

  const { limits, problems, seen } = shown.preview;
  const changes = limits.filter(({ effect }) => effect !== "kept" && effect !== "same").length;
  const unusual = limits.filter((limit) => limit.unusual).length;
  async function apply() {
    try {
      await answer(client.POST(`${ROUTE}/application`, { params, body: { ...choice, seen } }));
    } catch (error) {
      if (statusOf(error) === 409) setChoice({ keep: [], reset_others: false });
      throw error;
    }
    await book.refresh();
    onApplied();
  }
  const submit = (event: Event) => {
    event.preventDefault();
    void applying.run(apply);
  };
  return (
    <form onSubmit={submit}>
      <p>
        {changes
          ? t(
              `Изменится допусков: ${changes}. Весь объект, включая сделанные работы, будет проверен заново.`,
              `Limits that change: ${changes}. The whole site, finished work included, will be judged again.`,
            )
          : t("На объекте ничего не изменится.", "Nothing on the site would change.")}
      </p>
      {unusual > 0 && (
        <p class="doubts">
          {t(
            `Значений, далёких от нормы: ${unusual}. Они отмечены ниже; проверьте единицы.`,
            `Values far from the default: ${unusual}. They are marked below; check their units.`,
          )}
        </p>
      )}
      <LimitEffects limits={limits} choice={choice} onChoose={setChoice} />
      <div class="actions">
        <Problems problems={[...problems, ...trouble, ...applying.problems].map(labelled)} />
        <button
          type="submit"
          class="primary"
          disabled={applying.busy || shown.choice !== choice || problems.length > 0 || !changes}
        >
          {t("Применить", "Apply")}
        </button>
      </div>
    </form>
  );
}
