import { ArrowLeft, Download } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { fetchFile } from "../../../base/api/client";
import type { LimitSet } from "../../../base/api/types";
import { Dialog } from "../../../base/controls/Dialog";
import { FileButton } from "../../../base/controls/FileButton";
import { Loading, Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { t } from "../../../base/language/language";
import { dayAndTime } from "../../../base/language/times";
import { limitSetLink } from "../../../base/links";
import { saveFile } from "../../../base/saveFile";
import { catalogue } from "../../../data/session/session";
import { Form } from "../../../widgets/forms/Form";
import { LimitList } from "./LimitList";
import { countOf, NewSetDialog, nameField } from "./NewSetDialog";
import { changeSet, getSet, loadSet, removeSet } from "./requests";

export function aboutSet({ limits, changed_at, changed_by }: LimitSet): string {
  return `${countOf(limits)} · ${t("Изменён", "Changed")} ${dayAndTime(changed_at)}, ${changed_by}`;
}

export function LimitSetPage({ id }: { id: number }) {
  const { value: set, problems, reload } = useLoaded(`limit set ${id}`, () => getSet(id));
  const saving = useAction();
  const [asked, ask] = useState<"copy" | "rename" | "replace" | "remove">();
  if (!set) return <Loading problems={problems} />;
  const close = () => ask(undefined);
  const done = () => reload().then(close);
  const download = async () => saveFile(await fetchFile(`/api/v1/limit-sets/${id}/file`));
  return (
    <main class="page narrow">
      <header class="page-heading">
        <a class="button quiet" href={limitSetLink()} aria-label={t("Все наборы", "All sets")}>
          <ArrowLeft />
        </a>
        <h1 style={{ flex: 1 }}>{set.name}</h1>
      </header>
      <p class="muted">{aboutSet(set)}</p>
      <div class="actions">
        <button type="button" disabled={saving.busy} onClick={() => saving.run(download)}>
          <Download /> {t("Скачать файл", "Download the file")}
        </button>
        <button type="button" onClick={() => ask("copy")}>
          {t("Сделать копию", "Make a copy")}
        </button>
        {set.may_change && (
          <>
            <button type="button" onClick={() => ask("rename")}>
              {t("Переименовать", "Rename")}
            </button>
            <button type="button" onClick={() => ask("replace")}>
              {t("Заменить из файла", "Replace from a file")}
            </button>
            <button type="button" class="danger" onClick={() => ask("remove")}>
              {t("Удалить", "Delete")}
            </button>
          </>
        )}
      </div>
      <Problems problems={[...problems, ...saving.problems]} />
      <p>
        {set.may_change
          ? t(
              "Откройте вид работ и нажмите на допуск, чтобы задать значение и источник. На объект правка попадёт, только когда набор применят к нему снова.",
              "Open a kind of work and tap a limit to give its value and source. A change reaches a site only when the set is applied to it again.",
            )
          : t(
              `Набор меняет его автор (${set.author}) или администратор. Вы можете применить его или сделать копию.`,
              `Its author (${set.author}) or an administrator changes this set. You can apply it, or make a copy.`,
            )}
      </p>
      <LimitList
        limits={set.limits}
        works={Object.keys(catalogue().works)}
        reasonHint={t("Источник: документ и пункт", "The source: a document and its clause")}
        onChange={
          set.may_change
            ? (change) => changeSet(id, ({ limits }) => ({ limits: change(limits) })).then(reload)
            : undefined
        }
      />
      {asked === "copy" && <NewSetDialog limits={set.limits} onClose={close} />}
      {asked === "rename" && (
        <Dialog title={t("Переименовать", "Rename")} onClose={close}>
          <Form
            fields={[nameField()]}
            initial={{ name: set.name }}
            onSave={({ name }) => changeSet(id, () => ({ name: String(name) })).then(done)}
          />
        </Dialog>
      )}
      {asked === "replace" && <ReplaceDialog id={id} onClose={close} onDone={done} />}
      {asked === "remove" && <RemoveDialog set={set} onClose={close} />}
    </main>
  );
}

function ReplaceDialog({ id, onClose, onDone }: { id: number; onClose: () => void; onDone: () => Promise<void> }) {
  const { busy, problems, run } = useAction();
  const replace = (file: File) => run(() => loadSet(file, id).then(onDone));
  return (
    <Dialog title={t("Заменить из файла", "Replace from a file")} onClose={onClose}>
      <p>
        {t(
          "Название и все допуски набора будут взяты из файла. Прежние не сохранятся.",
          "The set's name and all its limits will be those of the file. The present ones are not kept.",
        )}
      </p>
      <Problems problems={problems} />
      <div class="actions">
        <FileButton class="primary" accept=".json,application/json" disabled={busy} onFile={replace}>
          {t("Выбрать файл", "Choose the file")}
        </FileButton>
      </div>
    </Dialog>
  );
}

function RemoveDialog({ set, onClose }: { set: LimitSet; onClose: () => void }) {
  const { route } = useLocation();
  const { busy, problems, run } = useAction();
  const remove = () => removeSet(set.id).then(() => route(limitSetLink(), true));
  return (
    <Dialog title={t("Удалить набор?", "Delete the set?")} onClose={onClose}>
      <p>
        {t(
          `Набор «${set.name}» будет удалён. Объекты, к которым его применили, сохранят свои допуски.`,
          `“${set.name}” will be deleted. The sites that it was applied to keep their limits.`,
        )}
      </p>
      <Problems problems={problems} />
      <div class="actions">
        <button type="button" onClick={onClose}>
          {t("Оставить", "Keep it")}
        </button>
        <button type="button" class="danger" disabled={busy} onClick={() => run(remove)}>
          {t("Да, удалить", "Yes, delete it")}
        </button>
      </div>
    </Dialog>
  );
}
