import { Ellipsis } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Failure } from "../api/client";
import type { Values } from "../api/types";
import { NewEntryDialog } from "../forms/EntryDialog";
import { FieldInput } from "../forms/FieldInput";
import { Doubts } from "../forms/Form";
import { type Draft, draftOf, isNumeric, kindFields, labelOf, readDraft } from "../forms/fields";
import { say, t } from "../i18n/language";
import { useAction, useRemembered } from "../state/hooks";
import { Dialog } from "../ui/Dialog";
import { Problems } from "../ui/notices";
import { Keypad, keyed } from "./Keypad";
import type { Step } from "./steps";

/** A double tap on Save must not also save the step that has just appeared under the finger. */
const SETTLING_MS = 500;

interface Props {
  element: string;
  step: Step;
  draftKey: string;
  slipsIn: (values: Values) => string[];
  onSave: (values: Values) => Promise<void>;
  onSavedInFull: () => void;
  children?: ComponentChildren;
}

/** One step's fields as large tiles over the keypad. `children` are the step's other buttons. */
export function Pad({ element, step, draftKey, slipsIn, onSave, onSavedInFull, children }: Props) {
  const [edits = {}, edit] = useRemembered<Draft>(draftKey);
  const resumed = Object.keys(edits).findLast((name) =>
    step.fields.some((field) => field.name === name && isNumeric(field)),
  );
  const [active, setActive] = useState({ name: resumed ?? step.first, replacing: !resumed });
  const [settled, setSettled] = useState(false);
  const [doubts, setDoubts] = useState<string[]>([]);
  const [fullFormAt, setFullFormAt] = useState<string>();
  const { busy, problems, run } = useAction();
  const draft = { ...step.prefilled, ...edits };
  const tiles = step.fields.filter(isNumeric);
  const field = tiles.find(({ name }) => name === active.name);
  // An empty set-up would hide the one before it, since the latest is judged.
  const blank = step.kind === "setup" && !Object.values(draft).some(Boolean);
  const complete = !blank && step.fields.every(({ name, required }) => !required || draft[name]);

  useEffect(() => {
    const timer = setTimeout(() => setSettled(true), SETTLING_MS);
    return () => clearTimeout(timer);
  }, []);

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

  async function save(confirmed: boolean) {
    const reading = readDraft(step.fields, draft);
    const [problem] = reading.problems;
    const at = step.fields.find(({ name }) => name === problem?.place);
    if (problem && at) {
      setActive({ name: at.name, replacing: true });
      const { ru, en } = problem.message;
      throw new Failure(422, [
        { place: at.name, message: { ru: `${at.label.ru}: ${ru}`, en: `${at.label.en}: ${en}` } },
      ]);
    }
    const slips = confirmed ? [] : [...slipsIn(reading.values), ...reading.doubts];
    setDoubts(slips);
    if (slips.length) return;
    await onSave({ ...step.fixed, ...reading.values, kind: step.kind });
    clear();
  }

  function retype() {
    setDoubts([]);
    setActive({ ...active, replacing: true });
  }

  return (
    <div class="pad">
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
          canSave={settled && complete && !busy}
          onKey={onKey}
          onNext={onNext}
          onSave={() => run(() => save(false))}
        />
      )}
      <div class="pad-actions">
        {children}
        <button
          type="button"
          class="more"
          onClick={() => setFullFormAt(new Date().toISOString())}
          aria-label={t("Все поля, время и примечание", "All fields, the time and a note")}
        >
          <Ellipsis />
        </button>
      </div>
      {doubts.length > 0 && (
        <Dialog title={field ? say(field.label) : ""} onClose={retype}>
          <Doubts doubts={doubts} />
          <div class="actions large">
            <button type="button" class="primary" onClick={retype}>
              {t("Исправить", "Change it")}
            </button>
            <button type="button" disabled={busy} onClick={() => run(() => save(true))}>
              {t("Всё верно, сохранить", "It is right, save")}
            </button>
          </div>
        </Dialog>
      )}
      {fullFormAt && (
        <NewEntryDialog
          element={element}
          kind={step.kind}
          at={fullFormAt}
          initial={{ ...draftOf(kindFields(step.kind), step.fixed), ...draft }}
          onClose={() => setFullFormAt(undefined)}
          onSaved={() => {
            setFullFormAt(undefined);
            clear();
            onSavedInFull();
          }}
        />
      )}
    </div>
  );
}
