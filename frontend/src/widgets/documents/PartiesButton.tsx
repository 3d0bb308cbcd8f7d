import { useState } from "preact/hooks";
import { answer, atSite, client } from "../../base/api/client";
import type { Values } from "../../base/api/types";
import { Dialog } from "../../base/controls/Dialog";
import { Problems } from "../../base/controls/messages";
import { useAction } from "../../base/hooks/useAction";
import { useLoaded } from "../../base/hooks/useLoaded";
import { t } from "../../base/language/language";
import { useBook } from "../../data/journal/book";
import { catalogue } from "../../data/session/session";
import { Form } from "../forms/Form";

export function PartiesButton({ warnIfBlank }: { warnIfBlank?: boolean }) {
  const { code } = useBook();
  const load = () => answer(client.GET("/api/v1/sites/{code}/parties", atSite(code)));
  const stored = useLoaded(code, async () => (warnIfBlank ? load() : undefined));
  const [parties, setParties] = useState<Record<string, string>>();
  const { problems, run } = useAction();
  const open = () => run(async () => setParties(await load()));
  const close = () => setParties(undefined);
  const save = (body: Values) =>
    answer(client.PUT("/api/v1/sites/{code}/parties", { ...atSite(code), body }))
      .then(stored.reload)
      .then(close);
  const title = t("Участники и реквизиты", "Parties and their details");
  return (
    <>
      {stored.value && !Object.values(stored.value).some(Boolean) && (
        <p class="doubts">
          {t(
            "Участники не внесены: вместо организаций и фамилий в акте будут пустые строки.",
            "No parties are entered, so the act will have blank lines for companies and names.",
          )}
        </p>
      )}
      <button type="button" onClick={open}>
        {title}
      </button>
      <Problems problems={problems} />
      {parties && (
        <Dialog title={title} onClose={close}>
          <p class="muted">
            {t(
              "Для представителей: должность, фамилия, приказ. Пустое поле печатается чертой. Выданные акты не изменятся.",
              "For a representative: the post, the name and the order. A blank prints as a line. Issued acts do not change.",
            )}
          </p>
          <Form fields={catalogue().parties} initial={parties} onSave={save} />
        </Dialog>
      )}
    </>
  );
}
