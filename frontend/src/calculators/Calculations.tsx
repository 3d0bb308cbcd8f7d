import type { Sheet, System } from "../api/types";
import { say, t } from "../i18n/language";
import { useRemembered } from "../state/hooks";
import { SystemChoice, WorkedView } from "./WorkedView";

/** The calculations behind an element's figures, folded until they are wanted. */
export function Calculations({ calculations = [] }: Pick<Sheet, "calculations">) {
  const [system = "si", setSystem] = useRemembered<System>({ key: "units", basis: "" });
  return (
    <>
      {calculations.map((both) => (
        <section key={both.si.title.en} class="card">
          <details>
            <summary>
              {t("Расчёт", "Calculation")}: {say(both.si.title)}
            </summary>
            <SystemChoice value={system} onChange={setSystem} />
            <WorkedView worked={both[system]} withGiven />
          </details>
        </section>
      ))}
    </>
  );
}
