import { Check, OctagonX } from "lucide-preact";
import type { System, Worked, WorkedLine } from "../../base/api/types";
import { Choices } from "../../base/controls/Choices";
import { Formula } from "../../base/controls/Formula";
import { say, t } from "../../base/language/language";
import { TableView } from "../sheets/TableView";

export function SystemChoice({ value, onChange }: { value: System; onChange: (system: System) => void }) {
  const options: [System, string][] = [
    ["si", t("кН, кПа", "kN, kPa")],
    ["tf", t("тс, кгс/см²", "tf, kgf/cm²")],
  ];
  return <Choices label={t("Единицы", "Units")} options={options} value={value} onChange={onChange} />;
}

/** Each step with its formula, its numbers and its clause. */
export function WorkedView({ worked, withGiven }: { worked: Worked; withGiven?: boolean }) {
  return (
    <div class="worked">
      {withGiven && (
        <>
          <dl class="facts">
            {worked.given.map((line) => (
              <div key={line.label.en}>
                <dt>{say(line.label)}</dt>
                <dd>
                  <Formula>{[line.symbol, say(line.result)].filter(Boolean).join(" = ")}</Formula>
                </dd>
              </div>
            ))}
          </dl>
          {worked.given_tables.map((table) => (
            <TableView key={table.title.en} table={table} />
          ))}
        </>
      )}
      <ol>
        {worked.lines.map((line, index) => (
          <li key={index} class={line.state ?? undefined}>
            {line.heading ? <h3>{say(line.label)}</h3> : <Step line={line} />}
          </li>
        ))}
      </ol>
      {worked.tables.map((table) => (
        <TableView key={table.title.en} table={table} />
      ))}
      {worked.remarks.map((remark) => (
        <p key={remark.en}>
          <Formula>{say(remark)}</Formula>
        </p>
      ))}
      <p class="muted small">
        {say(worked.source)}, {say(worked.clause)}
      </p>
    </div>
  );
}

function Step({ line }: { line: WorkedLine }) {
  const lead = [line.symbol, say(line.formula), say(line.numbers)].filter(Boolean);
  const between = line.state ? "; " : " = ";
  const Result = line.chief ? "strong" : "span";
  return (
    <>
      <p class="step-name">
        <Formula>{say(line.label)}</Formula>
        <span>{say(line.clause)}</span>
      </p>
      <p>
        <Formula>{lead.map((part) => part + between).join("")}</Formula>
        <Result>{say(line.result)}</Result> <Outcome line={line} />
      </p>
    </>
  );
}

export function Outcome({ line: { state } }: { line: WorkedLine }) {
  if (!state) return null;
  return (
    <span class={`outcome severity ${state === "passed" ? "passed" : "deviation"}`}>
      {state === "passed" ? <Check /> : <OctagonX />}
      {state === "passed" ? t("выполнено", "met") : t("не выполнено", "not met")}
    </span>
  );
}
