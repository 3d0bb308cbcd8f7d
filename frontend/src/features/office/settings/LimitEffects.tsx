import { TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { LimitSetPreview } from "../../../base/api/types";
import { say, t } from "../../../base/language/language";
import { spell } from "../../../base/language/numbers";
import { withUnit } from "../../../data/records/fields";
import { limitsByName } from "./labels";

type Effect = LimitSetPreview["limits"][number];

interface Choice {
  keep: string[];
  reset_others: boolean;
}

interface Props {
  limits: Effect[];
  choice: Choice;
  onChoose: (choice: Choice) => void;
}

/** What a set does to each limit. No choice moves a row to another group, so none slips from under a finger. */
export function LimitEffects({ limits, choice, onChoose }: Props) {
  const contested = limits.filter(({ before, offered, effect }) => before && offered && effect !== "same");
  const added = limits.filter(({ before }) => !before);
  const others = limits.filter(({ offered }) => !offered);
  const same = limits.filter(({ effect }) => effect === "same");
  const rows = (some: Effect[], more?: (limit: Effect) => ComponentChildren) => (
    <ul class="rows limit-effects">
      {some.map((limit) => (
        <Row key={limit.name} limit={limit}>
          {more?.(limit)}
        </Row>
      ))}
    </ul>
  );
  const keeping = ({ name }: Effect) => (
    <Tick
      on={choice.keep.includes(name)}
      onTick={(on) =>
        onChoose({ ...choice, keep: on ? [...choice.keep, name] : choice.keep.filter((other) => other !== name) })
      }
    >
      {t("Оставить допуск объекта", "Keep the site's own")}
    </Tick>
  );
  return (
    <>
      {contested.length > 0 && (
        <section>
          <h3>{t("Набор заменяет допуски объекта", "The set overwrites the site's own limits")}</h3>
          {rows(contested, keeping)}
        </section>
      )}
      {added.length > 0 && (
        <section>
          <h3>{t("Набор заменяет значения нормы", "The set replaces the defaults")}</h3>
          {rows(added)}
        </section>
      )}
      {others.length > 0 && (
        <section>
          <h3>{t("Допуски объекта, которых нет в наборе", "The site's own limits that the set lacks")}</h3>
          <Tick on={choice.reset_others} onTick={(on) => onChoose({ ...choice, reset_others: on })}>
            {t("Вернуть им значения нормы", "Return them to the defaults")}
          </Tick>
          {rows(others)}
        </section>
      )}
      {same.length > 0 && (
        <details>
          <summary>{`${t("Уже как в наборе", "Already as in the set")}: ${same.length}`}</summary>
          {rows(same)}
        </details>
      )}
    </>
  );
}

function Tick({ on, onTick, children }: { on: boolean; onTick: (on: boolean) => void; children: string }) {
  return (
    <label class="field check">
      <input type="checkbox" checked={on} onChange={(event) => onTick(event.currentTarget.checked)} />
      {children}
    </label>
  );
}

function Row({ limit, children }: { limit: Effect; children: ComponentChildren }) {
  const { name, effect, before, after, offered, unusual } = limit;
  const info = limitsByName.value.get(name);
  if (!info) return <li>{name}</li>; // the server was upgraded while the page was open
  const amount = (value: number) => withUnit(spell(value), info.unit);
  const line = (label: string, own: Effect["before"], holds: boolean) => (
    <div class={holds ? undefined : "muted"}>
      <dt>{label}</dt>
      <dd>
        <strong>{amount(own?.value ?? info.default)}</strong> — {own?.reason ?? t("значение нормы", "the default")}
      </dd>
    </div>
  );
  const stays = effect === "kept" || effect === "same";
  return (
    <li>
      <p>{`${say(info.title)}: ${say(info.label)}`}</p>
      <dl>
        {line(stays ? t("Останется", "Stays") : t("Было", "Was"), before, stays)}
        {stays || line(t("Станет", "Becomes"), after, true)}
        {effect === "kept" && offered && line(t("В наборе", "In the set"), offered, false)}
      </dl>
      {unusual && (
        <p class="count severity warning">
          <TriangleAlert />
          {t(
            `В наборе далеко от нормы (${amount(info.default)}): проверьте единицы`,
            `The set is far from the default (${amount(info.default)}): check the unit`,
          )}
        </p>
      )}
      {children}
    </li>
  );
}
