import type { Reckoning, System } from "../../base/api/types";
import { useRemembered } from "../../base/hooks/useRemembered";
import { say, t } from "../../base/language/language";
import { Figures } from "../sheets/Figures";
import { SystemChoice, WorkedView } from "./WorkedView";

/** What was calculated for an element. The working is folded until it is wanted. */
export function Calculations({ calculations = [] }: { calculations?: Reckoning[] }) {
  const [system = "si", setSystem] = useRemembered<System>({ key: "units", basis: "" });
  return (
    <>
      {calculations.map(({ title, figures, remarks, workings }, index) => (
        <section key={index} class="card reckoning" aria-label={say(title)}>
          <h3>{say(title)}</h3>
          {figures.length > 0 && <Figures figures={figures} />}
          {remarks.length > 0 && <p>{remarks.map(say).join(" ")}</p>}
          {workings.map((both) => (
            <details key={both.si.title.en}>
              <summary>
                {t("Расчёт", "Working")}: {say(both.si.title)}
              </summary>
              <SystemChoice value={system} onChange={setSystem} />
              <WorkedView worked={both[system]} withGiven />
            </details>
          ))}
        </section>
      ))}
    </>
  );
}
