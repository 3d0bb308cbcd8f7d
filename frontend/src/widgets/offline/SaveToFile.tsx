import { Download } from "lucide-preact";
import { Problems } from "../../base/controls/messages";
import { useAction } from "../../base/hooks/useAction";
import { t } from "../../base/language/language";
import { saveQueueToFile } from "../../data/sync/queueFile";

export function SaveToFile({ disabled }: { disabled?: boolean }) {
  const { problems, run } = useAction();
  return (
    <>
      <button type="button" disabled={disabled} onClick={() => run(saveQueueToFile)}>
        <Download /> {t("Сохранить в файл", "Save to a file")}
      </button>
      <Problems problems={problems} />
    </>
  );
}
