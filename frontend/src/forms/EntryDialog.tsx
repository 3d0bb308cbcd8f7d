import { useState } from "preact/hooks";
import { unfit } from "../api/client";
import type { Entry, Values } from "../api/types";
import { t } from "../i18n/language";
import { fromWallClock, toWallClock } from "../i18n/zones";
import { useBook } from "../state/book";
import { useAction } from "../state/hooks";
import { Choices } from "../ui/Choices";
import { Dialog } from "../ui/Dialog";
import { Problems } from "../ui/notices";
import { Fields, type FormState, Submit, useForm } from "./Form";
import { type Draft, draftOf, kindFields, kindTitle, ownField } from "./fields";

export const TIME = ownField("at", "Время на объекте", "Site time", { sort: "time" });
const NOTE = ownField("note", "Примечание", "Note", { sort: "words", required: false, rare: true });
const REASON = ownField("reason", "Причина исправления", "Reason for the correction", { sort: "words" });

/** `corrected` is the entry that the form corrects, if it does. */
function useEntryForm(element: string, kind: string, initial: Draft, corrected?: Entry) {
  const book = useBook();
  const { code, timezone } = book.site;
  // An entry has one reason, so a correction's stands for the kind's own.
  const fields = [...kindFields(kind).filter(({ name }) => !corrected || name !== REASON.name), TIME, NOTE];
  const [wall] = useState(toWallClock(corrected?.at ?? Date.now(), timezone));
  const basis = corrected?.id ?? JSON.stringify([book.chronicle(element).story.value?.latest?.id, initial]);
  const keepsake = { key: `draft:${code}:${element}:${corrected ? "correction" : "form"}:${kind}`, basis };
  const form = useForm(corrected ? [...fields, REASON] : fields, { ...initial, at: wall }, keepsake);
  /** A time that was left alone is the corrected entry's own, to the second, or else the moment of saving. */
  const timed = (values: Values) => ({
    ...values,
    ...(values.at === wall
      ? { at: corrected?.at, clock_error_min: corrected?.clock_error_min }
      : { at: fromWallClock(String(values.at), timezone) }),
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
  initial?: Draft;
  onClose: () => void;
  onSaved?: () => void;
}

export function NewEntryDialog({ element, kind, initial = {}, onClose, onSaved = onClose }: NewProps) {
  const book = useBook();
  const { fields, form, timed } = useEntryForm(element, kind, initial);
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
  const { fields, form, timed } = useEntryForm(element, kind, draftOf([...kindFields(kind), NOTE], entry), entry);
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
    if (!reason) throw unfit("укажите причину", "give the reason");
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
