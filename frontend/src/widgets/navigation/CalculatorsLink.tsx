import { Calculator } from "lucide-preact";
import { t } from "../../base/language/language";

export function CalculatorsLink() {
  return (
    <a class="button" href="/calculators">
      <Calculator /> {t("Расчёты по нормам", "Calculators")}
    </a>
  );
}
