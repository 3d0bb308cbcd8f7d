import { useEffect, useState } from "preact/hooks";
import { answer, atSite, client, problemsOf } from "../../../base/api/client";
import type { Answers, FileKinds, Imported, Preview, Problem } from "../../../base/api/types";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { say, t } from "../../../base/language/language";
import { dayAndTime } from "../../../base/language/times";
import { useBook } from "../../../data/journal/book";
import { Mapping } from "./Mapping";
import { Faults, Lines, Outcome } from "./Outcome";
import { Questions } from "./Questions";
import { previewOf } from "./requests";

interface Props {
  sha256: string;
  name: string;
  kinds: FileKinds;
  mayImport: (kind: string) => boolean;
  /** With nothing, if the user gave up. */
  onDone: (outcome?: Imported) => void;
}

/** Each answer reads the file again. Only the reading of the very answers in hand can be confirmed. */
function usePreview(site: string, sha256: string, answers: Answers) {
  const [read, setRead] = useState<{ answers: Answers; preview?: Preview; problems: Problem[] }>();
  useEffect(() => {
    let wanted = true;
    previewOf(site, sha256, answers).then(
      (preview) => wanted && setRead({ answers, preview, problems: [] }),
      (error) => wanted && setRead((last) => ({ answers, preview: last?.preview, problems: problemsOf(error) })),
    );
    return () => {
      wanted = false;
    };
  }, [site, sha256, answers]);
  return { preview: read?.preview, problems: read?.problems ?? [], reading: read?.answers !== answers };
}

export function Review({ sha256, name, kinds, mayImport, onDone }: Props) {
  const book = useBook();
  const [answers, setAnswers] = useState<Answers>({});
  const [skipping, setSkipping] = useState(false);
  const { preview, problems, reading } = usePreview(book.code, sha256, answers);
  const importing = useAction();

  function onAnswer(key: string, value: string) {
    // What was said of columns under one kind means nothing under another.
    setAnswers(
      key === "kind"
        ? { kind: value }
        : key === "type"
          ? { kind: "elements", type: value }
          : { ...answers, [key]: value },
    );
    setSkipping(false);
  }

  async function confirm({ kind, answers: settled }: Preview) {
    const body = { file: sha256, name, answers: { ...settled, kind }, skip_faulty: skipping };
    onDone((await answer(client.POST("/api/v1/sites/{code}/uploads", { ...atSite(book.code), body }))) as Imported);
  }

  const cancel = (
    <button type="button" onClick={() => onDone()}>
      {t("Другой файл", "Another file")}
    </button>
  );
  const heading = (
    <header class="page-heading">
      <div class="grow">
        <h1 class="file-name">{name}</h1>
        <p class="muted" role="status">
          {reading
            ? t("Читаем…", "Reading…")
            : [preview?.format, preview?.encoding?.toUpperCase()].filter(Boolean).join(" · ")}
        </p>
      </div>
      {cancel}
    </header>
  );
  if (!preview) {
    return (
      <div class="page narrow">
        {heading}
        <Problems problems={problems} />
      </div>
    );
  }

  const { counts, questions } = preview;
  const open = questions.some((question) => question.answer === null);
  const written = counts.new + (preview.answers.on_change === "keep" ? 0 : counts.changed);
  const hindrance = !mayImport(preview.kind)
    ? t("Ваша роль не позволяет вносить такие файлы.", "Your role may not import such files.")
    : open
      ? t("Ответьте на вопросы выше.", "Answer the questions above.")
      : counts.faults && !(skipping && written)
        ? t("Исправьте файл или пропустите строки с ошибками.", "Mend the file, or leave out the rows at fault.")
        : !written && t("Нового в файле нет.", "The file holds nothing new.");
  return (
    <div class="page narrow review" aria-busy={reading}>
      {heading}
      <Problems problems={problems} />
      {preview.imported_at && (
        <p class="doubts">
          {t("Этот файл уже внесён", "This file was imported on")} {dayAndTime(preview.imported_at, book.site.timezone)}
          .{" "}
          {t(
            "Чтобы прочесть его иначе, сначала отзовите ту загрузку.",
            "To read it another way, first withdraw that import.",
          )}
        </p>
      )}
      <Questions preview={preview} onAnswer={onAnswer} />
      <Faults preview={preview} onAnswer={onAnswer} entry={kinds[preview.kind]?.entry}>
        {counts.new + counts.changed > 0 && (
          <label class="field check">
            <input type="checkbox" checked={skipping} onChange={(event) => setSkipping(event.currentTarget.checked)} />
            {t("Внести без этих строк", "Import it without these rows")}: {counts.faulty_rows}
          </label>
        )}
      </Faults>
      <Mapping
        preview={preview}
        kinds={Object.entries(kinds).map(([kind, { title }]) => [kind, say(title)])}
        onAnswer={onAnswer}
      />
      <Lines lines={preview.lines} />
      <Outcome preview={preview} />
      <footer class="confirm">
        <Problems problems={importing.problems} />
        <button
          type="button"
          class="primary"
          disabled={Boolean(hindrance) || reading || importing.busy || problems.length > 0}
          onClick={() => importing.run(() => confirm(preview))}
        >
          {importing.busy
            ? t("Вносим…", "Importing…")
            : `${t("Внести в журнал", "Import")}${hindrance ? "" : `: ${written}`}`}
        </button>
        <span class="muted">{hindrance}</span>
      </footer>
    </div>
  );
}
