import { Ruler } from "lucide-preact";
import { t } from "../../base/language/language";
import { limitSetLink } from "../../base/links";

export function LimitSetsLink() {
  return (
    <a class="button" href={limitSetLink()}>
      <Ruler /> {t("Наборы допусков", "Sets of limits")}
    </a>
  );
}
