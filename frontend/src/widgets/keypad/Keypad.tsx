import { ArrowRight, Check, Delete } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { t } from "../../base/language/language";
import type { Field } from "../../data/records/fields";

const LONGEST = 13;

/** The text after one key. */
export function keyed(text: string, key: string): string {
  const number = text.split("/").at(-1) ?? "";
  if (key === "Backspace") return text.slice(0, -1);
  if (key === "-") return text.startsWith("-") ? text.slice(1) : `-${text}`;
  if (text.length >= LONGEST) return text;
  if (key === "/") return text && !text.includes("/") ? `${text}/` : text;
  if (key === ",") return /[.,]/.test(number) ? text : `${text}${/\d/.test(number) ? "" : "0"}${t(",", ".")}`;
  return text + key;
}

interface Props {
  field: Field;
  action?: string;
  canSave: boolean;
  onKey: (key: string) => void;
  onNext: () => void;
  onSave: () => void;
}

/** Our own keypad: large enough for gloves, and sure to have a decimal sign. A real keyboard works too. */
export function Keypad({ field, action, canSave, onKey, onNext, onSave }: Props) {
  const signed = (field.possible?.[0] ?? 0) < 0;
  const extra = field.sort === "pair" ? "/" : "-";
  const allowed = (key: string) =>
    /^(\d|Backspace)$/.test(key) ||
    (key === "," && field.sort !== "count") ||
    (key === extra && (signed || extra === "/"));

  const onKeyDown = useRef<(event: KeyboardEvent) => void>(() => {});
  onKeyDown.current = (event) => {
    if (document.querySelector("dialog[open]") || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key === "." ? "," : event.key;
    const onControl = event.target instanceof Element && event.target.matches("a, button:not(.keypad *, .tile)");
    if (allowed(key)) onKey(key);
    else if (key === "Enter" && canSave && !onControl) onSave();
    else return;
    event.preventDefault();
  };
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown.current(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);

  const key = (name: string, face = name, label?: string) => (
    <button key={name} type="button" disabled={!allowed(name)} onClick={() => onKey(name)} aria-label={label}>
      {face}
    </button>
  );
  return (
    <div class="keypad">
      {[..."789456123"].map((digit) => key(digit))}
      {extra === "/" ? key("/", "/", t("Второй замер", "Second reading")) : key("-", "±", t("Знак", "Sign"))}
      {key("0")}
      {key(",", t(",", "."), t("Запятая", "Point"))}
      <button type="button" class="erase" onClick={() => onKey("Backspace")} aria-label={t("Стереть", "Erase")}>
        <Delete />
      </button>
      <button type="button" class="next" onClick={onNext} aria-label={t("Следующее поле", "Next field")}>
        <ArrowRight />
      </button>
      <button type="button" class="save primary" disabled={!canSave} onClick={onSave}>
        <Check />
        {action ?? t("Сохранить", "Save")}
      </button>
    </div>
  );
}
