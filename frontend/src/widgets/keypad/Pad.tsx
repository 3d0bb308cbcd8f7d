import { Ellipsis } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { unfit } from "../../base/api/client";
import type { Values } from "../../base/api/types";
import { Dialog } from "../../base/controls/Dialog";
import { Problems } from "../../base/controls/messages";
import { useAction } from "../../base/hooks/useAction";
import { type Keepsake, useRemembered } from "../../base/hooks/useRemembered";
import { useSettled } from "../../base/hooks/useSettled";
import { say, t } from "../../base/language/language";
import { type Draft, draftOf, isNumeric, kindFields, kindTitle, labelOf, readDraft } from "../../data/records/fields";
import { useCautions } from "../../data/works/cautions";
import { NewEntryDialog } from "../forms/EntryDialog";
import { FieldInput } from "../forms/FieldInput";
import { Question, useQuestion } from "../forms/Question";
import { Keypad, keyed } from "./Keypad";
import type { Step } from "./step";

interface Props {
  element: string;
  step: Step;
  keepsake: Keepsake;
  slipsIn?: (values: Values) => string[];
  onSave: (values: Values) => Promise<void>;
  onSavedInFull: (values: Values) => void;
  /** A finger is on it, or something is typed: the step must stay. */
  onInUse?: () => void;
  children?: ComponentChildren;
}

/** One step's fields as large tiles over the keypad. `children` are the step's other buttons. */
export function Pad({ element, step, keepsake, slipsIn, onSave, onSavedInFull, onInUse, children }: Props) {
  const [edits = {}, edit] = useRemembered<Draft>(keepsake);
  const resumed = Object.keys(edits).findLast((name) =>
    step.fields.some((field) => field.name === name && isNumeric(field)),
  );
  const [active, setActive] = useState({ name: resumed ?? step.first, replacing: !resumed });
  const settled = useSettled();
  const question = useQuestion(useCautions(element, step.kind));
  const [inFull, setInFull] = useState(false);
  const { busy, problems, run } = useAction();
  const draft = { ...step.prefilled, ...edits };
  const tiles = step.fields.filter(isNumeric);
  const field = tiles.find(({ name }) => name === active.name);
  const blank = /(setup|survey|setting_out)$/.test(step.kind) && !Object.values(draft).some(Boolean);
  const complete =
    !blank && (step.ready?.(draft) ?? true) && step.fields.every(({ name, required }) => !required || draft[name]);

  const inUse = Object.keys(edits).length > 0 || question.open || inFull;
  useLayoutEffect(() => {
    if (inUse) onInUse?.();
  }, [inUse]);

  function onPointerDown({ target }: PointerEvent) {
    if (target instanceof Element && target.closest("button:enabled")) onInUse?.();
  }

  function onKey(key: string) {
    const overwrites = active.replacing && key !== "Backspace" && key !== "/" && key !== "-";
    const { [active.name]: _, ...others } = edits; // the field typed last comes last, and is the one resumed
    edit({ ...others, [active.name]: keyed(overwrites ? "" : (draft[active.name] ?? ""), key) });
    setActive({ ...active, replacing: false });
  }

  function onNext() {
    const after = tiles[(tiles.findIndex(({ name }) => name === active.name) + 1) % tiles.length];
    if (after) setActive({ name: after.name, replacing: true });
  }

  function clear() {
    edit(undefined);
    setActive({ name: step.first, replacing: true });
  }

  async function save() {
    const reading = readDraft(step.fields, draft);
    const [problem] = reading.problems;
    const at = step.fields.find(({ name }) => name === problem?.place);
    if (problem && at) {
      setActive({ name: at.name, replacing: true });
      const { ru, en } = problem.message;
      throw unfit(`${at.label.ru}: ${ru}`, `${at.label.en}: ${en}`, at.name);
    }
    if (!question.open && question.raise([...(slipsIn?.(reading.values) ?? []), ...reading.doubts])) return;
    question.drop();
    await onSave({ ...step.fixed, ...reading.values, kind: step.kind });
    clear();
  }

  const aboutValue = Boolean(question.doubts?.length) && !question.cautioned;

  function retype() {
    question.drop();
    setActive({ ...active, replacing: true });
  }

  return (
    <div class="pad" onPointerDown={onPointerDown}>
      <div class="tiles">
        {tiles.map((tile) => (
          <button
            key={tile.name}
            type="button"
            class={active.replacing ? "tile replacing" : "tile"}
            aria-pressed={tile === field}
            onClick={() => setActive({ name: tile.name, replacing: true })}
          >
            <span>{labelOf(tile)}</span>
            <strong>{draft[tile.name]}</strong>
          </button>
        ))}
      </div>
      {step.fields
        .filter((other) => !isNumeric(other))
        .map((other) => (
          <FieldInput
            key={other.name}
            field={other}
            text={draft[other.name] ?? ""}
            onChange={(text) => edit({ ...edits, [other.name]: text })}
          />
        ))}
      <Problems problems={problems} />
      {field && (
        <Keypad
          field={field}
          action={step.action}
          canSave={settled && complete && !busy}
          onKey={onKey}
          onNext={onNext}
          onSave={() => run(save)}
        />
      )}
      <fieldset class="pad-actions" disabled={!settled}>
        {children}
        <button
          type="button"
          class="more"
          onClick={() => setInFull(true)}
          aria-label={t("Все поля, время и примечание", "All fields, the time and a note")}
        >
          <Ellipsis />
        </button>
      </fieldset>
      {question.open && (
        <Dialog title={field && aboutValue ? say(field.label) : kindTitle(step.kind)} onClose={retype}>
          <Question question={question} />
          <div class="actions large">
            <button type="button" class="primary" onClick={retype}>
              {aboutValue ? t("Исправить", "Change it") : t("Вернуться", "Go back")}
            </button>
            <button type="button" disabled={busy || question.unread} onClick={() => run(save)}>
              {question.yes}
            </button>
          </div>
        </Dialog>
      )}
      {inFull && (
        <NewEntryDialog
          element={element}
          kind={step.kind}
          initial={{ ...draftOf(kindFields(step.kind), step.fixed), ...(step.inFull?.(draft) ?? draft) }}
          at={step.at}
          onClose={() => setInFull(false)}
          onSaved={(values) => {
            setInFull(false);
            clear();
            onSavedInFull(values);
          }}
        />
      )}
    </div>
  );
}
