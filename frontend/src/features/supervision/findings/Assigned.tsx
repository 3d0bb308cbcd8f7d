import { ClipboardList } from "lucide-preact";
import { t } from "../../../base/language/language";
import { siteLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { isMine } from "../../../data/journal/findings";

/** A foreman does not open the list of findings unless told to. */
export function Assigned() {
  const book = useBook();
  const count = book.loaded.findings.filter((finding) => isMine(finding) && !finding.reworked).length;
  if (!count) return null;
  return (
    <a class="assigned" href={`${siteLink(book.code, "findings")}?severity=mine`}>
      <ClipboardList /> {t("Вам поручено", "Assigned to you")}: {count}
    </a>
  );
}
