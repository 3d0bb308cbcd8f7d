import { useState } from "preact/hooks";
import type { Catalogue, LimitInfo, OwnLimit, OwnLimits } from "../../../base/api/types";
import { Dialog } from "../../../base/controls/Dialog";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { say, t } from "../../../base/language/language";
import { spell } from "../../../base/language/numbers";
import { ownField, withUnit } from "../../../data/records/fields";
import { catalogue } from "../../../data/session/session";
import { citation } from "../../../widgets/findings/FindingList";
import { Form } from "../../../widgets/forms/Form";
import { withLabels } from "./labels";

type Rule = Catalogue["rules"][string];

interface Props {
  limits: OwnLimits;
  works: string[];
  /** An example of what a limit may rest on. */
  reasonHint: string;
  /** Given how to make the new limits of the latest ones. Without it, only the replaced limits show. */
  onChange?: (change: (latest: OwnLimits) => OwnLimits) => Promise<unknown>;
}

/** The rules with a replaced limit, and then the others by kind of work. */
export function LimitList({ limits, works, reasonHint, onChange }: Props) {
  const [edited, setEdited] = useState<LimitInfo>();
  const rules = Object.values(catalogue().rules).filter((rule) => rule.limits.length);
  const isOwn = (rule: Rule) => rule.limits.some((limit) => limits[limit.name]);
  const ofWork = (work: string | null) => rules.filter((rule) => !isOwn(rule) && (rule.work ?? null) === work);
  const close = () => setEdited(undefined);
  return (
    <>
      <Rules rules={rules.filter(isOwn)} limits={limits} onEdit={onChange && setEdited} />
      {onChange &&
        [...works, null].map((work) => (
          <details key={work} class="limits" open={work !== null && works.length === 1}>
            <summary>{say(catalogue().works[work ?? ""]?.title ?? { ru: "Записи", en: "Entries" })}</summary>
            <Rules rules={ofWork(work)} limits={limits} onEdit={setEdited} />
          </details>
        ))}
      {edited && onChange && (
        <LimitDialog
          limit={edited}
          own={limits[edited.name]}
          reasonHint={reasonHint}
          onClose={close}
          onSet={(own) =>
            onChange(({ [edited.name]: _, ...others }) => (own ? { ...others, [edited.name]: own } : others))
              .catch(withLabels)
              .then(close)
          }
        />
      )}
    </>
  );
}

function Rules({ rules, limits, onEdit }: { rules: Rule[]; limits: OwnLimits; onEdit?: (limit: LimitInfo) => void }) {
  return (
    <div class="column">
      {rules.map((rule) => (
        <section key={rule.limits[0]?.name} class="card flush">
          <div class="row">
            <div>
              <h3>{say(rule.title)}</h3>
              <p class="muted small">{citation(rule.source.title, rule.source.clause)}</p>
            </div>
          </div>
          <ul class="rows">
            {rule.limits.map((limit) => {
              const replaced = limits[limit.name];
              const cells = (
                <>
                  <span class="grow">
                    {say(limit.label)}
                    {replaced && <span class="reason small">{replaced.reason}</span>}
                  </span>
                  {replaced && <del class="muted">{spell(limit.default)}</del>}
                  <strong class={onEdit && "link"}>
                    {withUnit(spell(replaced?.value ?? limit.default), limit.unit)}
                  </strong>
                </>
              );
              return (
                <li key={limit.name}>
                  {onEdit ? (
                    <button type="button" class="row" onClick={() => onEdit(limit)}>
                      {cells}
                    </button>
                  ) : (
                    <div class="row">{cells}</div>
                  )}
                </li>
              );
            })}
          </ul>
        </section>
      ))}
    </div>
  );
}

interface DialogProps {
  limit: LimitInfo;
  own?: OwnLimit;
  reasonHint: string;
  onSet: (own?: OwnLimit) => Promise<unknown>;
  onClose: () => void;
}

function LimitDialog({ limit, own, reasonHint, onSet, onClose }: DialogProps) {
  const reset = useAction();
  const hint = `${t("По норме", "The default is")} ${withUnit(spell(limit.default), limit.unit)}`;
  const fields = [
    ownField("value", "Значение", "Value", { sort: "number", unit: limit.unit, hint }),
    ownField("reason", "Основание", "Reason", { hint: reasonHint }),
  ];
  return (
    <Dialog title={say(limit.label)} onClose={onClose}>
      <Form
        fields={fields}
        initial={{ value: spell(own?.value ?? limit.default), reason: own?.reason ?? "" }}
        onSave={({ value, reason }) => onSet({ value: Number(value), reason: String(reason) })}
      >
        {own && (
          <button type="button" onClick={() => reset.run(() => onSet())}>
            {t("Вернуть значение нормы", "Back to the default")}
          </button>
        )}
      </Form>
      <Problems problems={reset.problems} />
    </Dialog>
  );
}
