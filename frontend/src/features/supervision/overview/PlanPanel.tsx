import { ZoomIn, ZoomOut } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import type { ElementState } from "../../../base/api/types";
import { Choices } from "../../../base/controls/Choices";
import { t } from "../../../base/language/language";
import { elementLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { SeverityIcon } from "../../../widgets/findings/FindingList";
import { BlowLegend, blowCounts } from "../../../widgets/plan/blows";
import { hasPlan, Plan, PlanLegend } from "../../../widgets/plan/Plan";
import { useView } from "./view";

const CLOSEST = 32;

export function PlanPanel({ shown }: { shown: ElementState[] }) {
  const book = useBook();
  const { elements } = book.loaded;
  const { chosen, choose } = useView();
  const [zoom, setZoom] = useState(1);
  // From the whole site, or a section that is soft throughout would be its own yardstick.
  const counts = useMemo(() => blowCounts(elements), [elements]);
  const byBlows = chosen.colour === "blows" && counts.size > 0;
  const isBuilding = ({ design }: ElementState) => design.type === "building";
  const drawn = [...elements.filter(isBuilding), ...shown.filter((state) => !isBuilding(state))];
  return (
    <section hidden={!hasPlan(shown)}>
      <h2>{t("План", "Plan")}</h2>
      <div class="card flush">
        <div class="plan-tools">
          {counts.size > 0 && (
            <Choices
              label={t("Что показать на плане", "What the plan shows")}
              options={[
                ["", t("Состояние", "State")],
                ["blows", t("Удары", "Blows")],
              ]}
              value={byBlows ? "blows" : ""}
              onChange={(colour) => choose({ colour })}
            />
          )}
          <span class="grow" />
          <button
            type="button"
            disabled={zoom === 1}
            onClick={() => setZoom(zoom / 2)}
            aria-label={t("Отдалить", "Zoom out")}
          >
            <ZoomOut />
          </button>
          <button
            type="button"
            disabled={zoom === CLOSEST}
            onClick={() => setZoom(zoom * 2)}
            aria-label={t("Приблизить", "Zoom in")}
          >
            <ZoomIn />
          </button>
        </div>
        <Plan
          elements={drawn}
          linkTo={(code) => elementLink(book.code, code)}
          zoom={zoom}
          counts={byBlows ? counts : undefined}
        />
        {byBlows ? <BlowLegend /> : <PlanLegend />}
      </div>
      <div class="actions">
        {shown
          .filter(({ design }) => design.type === "section")
          .map(({ design, summary }) => (
            <a key={design.code} class="button" href={elementLink(book.code, design.code)}>
              {summary.worst && <SeverityIcon severity={summary.worst} />} {design.code}
            </a>
          ))}
      </div>
    </section>
  );
}
