import { useState } from "preact/hooks";
import { t } from "../../../base/language/language";
import { useBook } from "../../../data/journal/book";
import { LimitSetsLink } from "../../../widgets/navigation/LimitSetsLink";
import { ApplySetDialog } from "./ApplySetDialog";
import { NewSetDialog } from "./NewSetDialog";

/** What a site's settings offer to do with sets. */
export function SiteSets() {
  const { limits } = useBook().site;
  const [asked, ask] = useState<"apply" | "save">();
  const [applied, setApplied] = useState<string>();
  const close = () => ask(undefined);
  return (
    <>
      <div class="actions">
        <button type="button" onClick={() => ask("apply")}>
          {t("Применить набор", "Apply a set")}
        </button>
        {Object.keys(limits).length > 0 && (
          <button type="button" onClick={() => ask("save")}>
            {t("Сохранить как набор", "Save as a set")}
          </button>
        )}
        <LimitSetsLink />
      </div>
      {applied && (
        <p class="saved" role="status">
          {t(`Набор «${applied}» применён`, `“${applied}” is applied`)}
        </p>
      )}
      {asked === "save" && <NewSetDialog limits={limits} onClose={close} />}
      {asked === "apply" && (
        <ApplySetDialog
          onClose={close}
          onApplied={({ name }) => {
            setApplied(name);
            close();
          }}
        />
      )}
    </>
  );
}
