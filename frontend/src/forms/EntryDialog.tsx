import { Failure } from "../api/client";
import type { Entry, Values } from "../api/types";
import { t } from "../i18n/language";
import { fromWallClock, toWallClock } from "../i18n/times";
import { useBook } from "../state/book";
import { useAction } from "../state/hooks";
import { Choices } from "../ui/Choices";
import { Dialog } from "../ui/Dialog";
import { Problems } from "../ui/notices";
import { Fields, type FormState, Submit, useForm } from "./Form";
import { type Draft, draftOf, kindFields, kindTitle, ownField } from "./fields";

const TIME = ownField("at", "Время на объекте", "Site time", { sort: "time" });
const NOTE = ownField("note", "Примечание", "Note", { sort: "words", required: false, rare: true });
const REASON = ownField("reason", "Причина исправления", "Reason for the correction", { sort: "words" });

function useEntryForm(kind: string, at: string, initial: Draft, subject: string, withReason: boolean) {
  const { code, timezone } = useBook().site;
  const fields = [...kindFields(kind), TIME, NOTE];
  const wall = toWallClock(at, timezone);
  const form = useForm(withReason ? [...fields, REASON] : fields, { ...initial, at: wall }, `draft:${code}:${subject}`);
  /** A time that was left alone keeps its seconds, and with them its place among the other entries. */
  const timed = (values: Values) => ({
    ...values,
    at: values.at === wall ? at : fromWallClock(String(values.at), timezone),
  });
  return { fields, form, timed };
}

/** A form that is closed on purpose forgets its draft; one that is lost to a reload has it when it is opened again. */
function closing(form: FormState, onClose: () => void) {
  return () => {
    form.forget();
    onClose();
  };
}

interface NewProps {
  element: string;
  kind: string;
  at: string;
  initial?: Draft;
  onClose: () => void;
  onSaved?: () => void;
}

export function NewEntryDialog({ element, kind, at, initial = {}, onClose, onSaved = onClose }: NewProps) {
  const book = useBook();
  const { fields, form, timed } = useEntryForm(kind, at, initial, `${element}:new:${kind}`, false);
  const save = (values: Values) =>
    book
      .log({ ...timed(values), element, kind })
      .then(form.forget)
      .then(onSaved);
  return (
    <Dialog title={`${element}: ${kindTitle(kind)}`} onClose={closing(form, onClose)}>
      <form onSubmit={form.submitting(save)} noValidate>
        <Fields form={form} fields={fields} />
        <Submit form={form} />
      </form>
    </Dialog>
  );
}

export function CorrectionDialog({ entry, onClose }: { entry: Entry; onClose: () => void }) {
  const book = useBook();
  const { element, kind } = entry;
  const { fields, form, timed } = useEntryForm(
    kind,
    entry.at,
    draftOf([...kindFields(kind), NOTE], entry),
    entry.id,
    true,
  );
  const close = closing(form, onClose);
  const withdrawal = useAction();
  const reasons = [
    t("Опечатка", "Typing slip"),
    t("Повторный замер", "Measured again"),
    t("Лишняя запись", "Logged by mistake"),
  ];
  const save = (values: Values) => book.log({ ...timed(values), element, kind, replaces: entry.id }).then(close);

  async function withdraw() {
    const reason = form.draft.reason?.trim();
    if (!reason) throw new Failure(422, [{ place: "", message: { ru: "укажите причину", en: "give the reason" } }]);
    await book.withdraw(entry, reason);
    close();
  }

  return (
    <Dialog title={`${t("Исправить", "Correct")}: ${kindTitle(kind)}`} onClose={close}>
      <form onSubmit={form.submitting(save)} noValidate>
        <p class="muted">{t("Прежняя запись останется в журнале.", "The old entry stays in the journal.")}</p>
        <Fields form={form} fields={fields} />
        <Fields form={form} fields={[REASON]} />
        <Choices
          label={t("Частые причины", "Common reasons")}
          options={reasons.map((reason) => [reason, reason])}
          value={form.draft.reason}
          onChange={(reason) => form.change({ reason })}
        />
        <Problems problems={withdrawal.problems} />
        <Submit form={form} label={t("Сохранить исправление", "Save the correction")}>
          <button type="button" class="danger" disabled={withdrawal.busy} onClick={() => withdrawal.run(withdraw)}>
            {t("Отменить запись", "Withdraw the entry")}
          </button>
        </Submit>
      </form>
    </Dialog>
  );
}
