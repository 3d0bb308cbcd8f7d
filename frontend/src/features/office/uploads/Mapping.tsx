import type { Preview } from "../../../base/api/types";
import { say, t } from "../../../base/language/language";
import { typeTitle } from "../../../data/records/fields";
import type { OnAnswer } from "./Questions";

const SCHEDULED_TYPES = ["pit", "pile", "mark", "block", "strip", "crack", "load_test"];

interface SelectProps {
  label: string;
  options: [string, string][];
  value: string;
  onChange: (value: string) => void;
}

export function Select({ label, options, value, onChange }: SelectProps) {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      {options.map(([option, name]) => (
        <option key={option} value={option}>
          {name}
        </option>
      ))}
    </select>
  );
}

/** What was recognised. Each column's meaning can be changed. */
export function Mapping({
  preview,
  kinds,
  onAnswer,
}: {
  preview: Preview;
  kinds: [string, string][];
  onAnswer: OnAnswer;
}) {
  const { tables, answers, counts } = preview;
  const skipped = Object.keys(answers).filter((key) => key.startsWith("sheet:") && answers[key]);
  const severalSheets = new Set(tables.map(({ sheet }) => sheet)).size > 1;
  const stuck = counts.faults > 0 && counts.new + counts.changed + counts.same === 0;
  return (
    <section class="card">
      <h2>{t("Что распознано", "What was recognised")}</h2>
      <div class="fields">
        <Select
          label={t("Вид файла", "Kind of file")}
          options={kinds}
          value={preview.kind}
          onChange={(kind) => onAnswer("kind", kind)}
        />
        {preview.element_type && (
          <Select
            label={t("Тип элементов", "Type of the elements")}
            options={SCHEDULED_TYPES.map((type) => [type, typeTitle(type)])}
            value={preview.element_type}
            onChange={(type) => onAnswer("type", type)}
          />
        )}
      </div>
      {tables.map(({ sheet, header_row, rows, columns, meanings }, index) => (
        <details key={`${sheet} ${header_row}`} open={index === 0 || stuck}>
          <summary>
            {[
              sheet && t(`Лист «${sheet}»`, `Sheet “${sheet}”`),
              `${t("заголовки в строке", "headings in row")} ${header_row}`,
              `${t("строк данных", "rows of data")}: ${rows}`,
            ]
              .filter(Boolean)
              .join(" · ")}
          </summary>
          <div class="mapping">
            {columns.map(({ letter, heading, meaning, unit, assumed, example }) => (
              <div key={letter} class={meaning ? undefined : "muted"}>
                <p>
                  <span class="code">{letter}</span>
                  {heading}
                </p>
                <Select
                  label={`${t("Столбец", "Column")} ${letter}`}
                  options={[
                    ["", t("— не читать —", "— leave out —")],
                    ...Object.entries(meanings).map(([name, label]): [string, string] => [name, say(label)]),
                  ]}
                  value={meaning ?? ""}
                  onChange={(chosen) => onAnswer(`column:${heading}`, chosen)}
                />
                <p class="muted small">
                  {example} {unit && <b>{say(unit)}</b>}{" "}
                  {assumed &&
                    t("(единица не указана, принята по значениям)", "(no unit is named; the values fit this one)")}
                </p>
              </div>
            ))}
          </div>
          {severalSheets && (
            <button type="button" onClick={() => onAnswer(`sheet:${sheet}`, "skip")}>
              {t("Пропустить этот лист", "Leave this sheet out")}
            </button>
          )}
        </details>
      ))}
      <div class="actions">
        {skipped.map((key) => (
          <button key={key} type="button" onClick={() => onAnswer(key, "")}>
            {t("Вернуть лист", "Bring back the sheet")} {key.slice("sheet:".length)}
          </button>
        ))}
      </div>
    </section>
  );
}
