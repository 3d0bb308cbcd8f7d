import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Failure } from "../api/client";
import type { Problem, Values } from "../api/types";
import { useSettled } from "../field/useSettled";
import { t } from "../i18n/language";
import { type Keepsake, useAction, useRemembered } from "../state/hooks";
import { Problems } from "../ui/notices";
import { FieldInput } from "./FieldInput";
import { type Draft, type Field, type Reading, readDraft, relevant } from "./fields";

export type FormState = ReturnType<typeof useForm>;

/** The typing, checking and sending of a form, apart from how it is laid out. With a keepsake, it outlives a reload. */
export function useForm(fields: Field[], initial: Draft = {}, keepsake?: Keepsake) {
  const [start] = useState(initial);
  const [edits, setEdits] = useRemembered<Draft>(keepsake);
  const draft = { ...start, ...edits };
  const [doubts, setDoubts] = useState<string[]>([]);
  const doubtsSeen = useSettled(doubts.join());
  const { busy: saving, problems, run } = useAction();
  // The second tap of a double one must not confirm what the first brought up.
  const busy = saving || (doubts.length > 0 && !doubtsSeen);
  const fieldAt = (problem: Problem) => fields.find(({ name }) => `.${problem.place}`.endsWith(`.${name}`));
  return {
    draft,
    doubts,
    busy,
    otherProblems: problems.filter((problem) => !fieldAt(problem)),
    problemOf: (field: Field) => problems.find((problem) => fieldAt(problem)?.name === field.name),
    forget: () => setEdits(undefined),
    change(changes: Draft) {
      setEdits({ ...edits, ...changes });
      setDoubts([]);
    },
    /** `more` reads what stands beside the fields, such as a grid. */
    submitting:
      (save: (values: Values) => Promise<unknown>, more?: (values: Values) => Omit<Reading, "values">) =>
      (event: Event) => {
        event.preventDefault();
        if (busy) return;
        void run(async () => {
          const reading = readDraft(fields, draft);
          if (reading.problems.length) throw new Failure(422, reading.problems);
          const rest = more?.(reading.values) ?? { problems: [], doubts: [] };
          if (rest.problems.length) throw new Failure(422, rest.problems);
          const unusual = [...reading.doubts, ...rest.doubts];
          if (unusual.length && unusual.join() !== doubts.join()) setDoubts(unusual);
          else await save(reading.values);
        });
      },
  };
}

export function Fields({ form, fields: every }: { form: FormState; fields: Field[] }) {
  const fields = relevant(every, form.draft);
  const inputs = (some: Field[]) => (
    <div class="fields">
      {some.map((field) => (
        <FieldInput
          key={field.name}
          field={field}
          text={form.draft[field.name] ?? ""}
          problem={form.problemOf(field)}
          onChange={(text) => form.change({ [field.name]: text })}
        />
      ))}
    </div>
  );
  const rare = fields.filter((field) => field.rare);
  // Whatever is filled in beforehand will be saved, so it is not hidden.
  const [prefilled] = useState(rare.some(({ name }) => form.draft[name] && form.draft[name] !== "no"));
  return (
    <>
      {inputs(fields.filter((field) => !field.rare))}
      {rare.length > 0 && (
        <details open={prefilled || rare.some((field) => form.problemOf(field)) || undefined}>
          <summary>{t("Дополнительно", "More")}</summary>
          {inputs(rare)}
        </details>
      )}
    </>
  );
}

export function Submit({ form, label, children }: { form: FormState; label?: string; children?: ComponentChildren }) {
  return (
    <>
      <Problems problems={form.otherProblems} />
      {form.doubts.length > 0 && <Doubts doubts={form.doubts} />}
      <div class="actions">
        <button type="submit" class="primary" disabled={form.busy}>
          {form.doubts.length ? t("Всё верно, сохранить", "It is right, save") : (label ?? t("Сохранить", "Save"))}
        </button>
        {children}
      </div>
    </>
  );
}

export function Doubts({ doubts }: { doubts: string[] }) {
  return (
    <div class="doubts" role="alert">
      <h3>{t("Необычное значение. Всё верно?", "An unusual value. Is it right?")}</h3>
      {doubts.map((doubt) => (
        <p key={doubt}>{doubt}</p>
      ))}
    </div>
  );
}

interface Props {
  fields: Field[];
  initial?: Draft;
  label?: string;
  onSave: (values: Values) => Promise<unknown>;
  review?: (values: Values) => Omit<Reading, "values">;
  children?: ComponentChildren;
}

/** A plain form. `children` are further buttons. */
export function Form({ fields, initial, label, onSave, review, children }: Props) {
  const form = useForm(fields, initial);
  return (
    <form onSubmit={form.submitting(onSave, review)} noValidate>
      <Fields form={form} fields={fields} />
      <Submit form={form} label={label}>
        {children}
      </Submit>
    </form>
  );
}
