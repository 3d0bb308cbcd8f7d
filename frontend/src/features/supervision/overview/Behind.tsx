import { useState } from "preact/hooks";
import { Dialog } from "../../../base/controls/Dialog";
import { t } from "../../../base/language/language";
import { elementLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { StateIcon } from "../../../widgets/plan/StateMark";
import type { Tally } from "./tallies";
import { useView } from "./view";

const AT_A_TIME = 200;

/** The elements behind a figure, each leading to its entries. */
export function Behind({ tally: { title, members } }: { tally: Tally }) {
  const book = useBook();
  const { choose } = useView();
  const [most, setMost] = useState(AT_A_TIME);
  return (
    <Dialog title={title} onClose={() => choose({ show: "" })}>
      <ul class="rows behind">
        {members.slice(0, most).map(({ state: { design, summary }, note }) => (
          <li key={design.code}>
            <a class="row" href={elementLink(book.code, design.code)}>
              <StateIcon stage={summary.stage} worst={summary.worst} />
              <strong class="grow">{design.code}</strong> {note}
            </a>
          </li>
        ))}
        {members.length > most && (
          <li>
            <button type="button" class="row link" onClick={() => setMost(most + AT_A_TIME)}>
              {t("Ещё", "More")}: {members.length - most}
            </button>
          </li>
        )}
        {!members.length && <li class="row">{t("Таких элементов нет", "There are no such elements")}</li>}
      </ul>
    </Dialog>
  );
}
