import { Clock } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ElementState, Summary } from "../../base/api/types";
import { say, t } from "../../base/language/language";
import { dayAndTime, fromNow } from "../../base/language/times";
import { elementLink } from "../../base/links";
import { useBook } from "../../data/journal/book";
import { workLink } from "../../data/works/works";

/** Marks and cracks are read in rounds, so those that fall due together are one item. */
const IN_ROUNDS = ["mark.overdue", "crack.overdue"];

interface Due {
  codes: [string, ...string[]];
  at: string;
  lack: Summary["due"][number];
}

/** The soonest first. */
export function dueAmong(elements: ElementState[]): Due[] {
  const items = new Map<string, Due>();
  for (const { design, summary } of elements) {
    for (const lack of summary.due) {
      const at = lack.due_at ?? "";
      const key = `${lack.rule} ${IN_ROUNDS.includes(lack.rule) ? at.slice(0, 10) : design.code}`;
      if (!items.get(key)?.codes.push(design.code)) items.set(key, { codes: [design.code], at, lack });
    }
  }
  return [...items.values()].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

export function DueList({ due, most, linkTo }: { due: Due[]; most: number; linkTo?: (code: string) => string }) {
  const book = useBook();
  const [whole, setWhole] = useState(false);
  const link = ([code, ...more]: Due["codes"]) =>
    more.length ? workLink(book, "monitoring") : (linkTo?.(code) ?? elementLink(book.code, code));
  return (
    <ul class="rows">
      {(whole ? due : due.slice(0, most)).map(({ codes, at, lack }) => (
        <li key={`${codes[0]} ${lack.rule}`}>
          <a class="row" href={link(codes)}>
            <Clock class={Date.parse(at) < Date.now() ? "severity deviation" : "severity note"} />
            <div class="grow">
              <h3>
                <span class="code">
                  {codes[0]}
                  {codes.length > 1 && ` +${codes.length - 1}`}
                </span>
                {say(lack.missing)}
              </h3>
              <p>
                {t("Срок", "Due")}: {dayAndTime(at, book.site.timezone)} ({fromNow(at)})
              </p>
            </div>
          </a>
        </li>
      ))}
      {!whole && due.length > most && (
        <li>
          <button type="button" class="row link" onClick={() => setWhole(true)}>
            {t("Все сроки", "All that falls due")}: {due.length}
          </button>
        </li>
      )}
    </ul>
  );
}
