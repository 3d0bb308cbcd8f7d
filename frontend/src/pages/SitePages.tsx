import type { ComponentType } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useRoute } from "preact-iso";
import { online } from "../api/client";
import { DesignPage } from "../design/DesignPage";
import { NewPitsPage } from "../design/NewPitsPage";
import { SettingsPage } from "../design/SettingsPage";
import { t } from "../i18n/language";
import { siteLink } from "../links";
import { Notices } from "../offline/Notices";
import { queue } from "../offline/outbox";
import { Readiness } from "../offline/Readiness";
import { TampingPage } from "../pits/TampingPage";
import { type Book, BookContext, bookOf } from "../state/book";
import { usePolling } from "../state/hooks";
import { TopBar } from "../ui/Frame";
import { Loading, Problems } from "../ui/notices";
import { ElementPage } from "./ElementPage";
import { FindingsPage } from "./FindingsPage";
import { OverviewPage } from "./OverviewPage";
import { PeoplePage } from "./PeoplePage";
import { PitsPage } from "./PitsPage";

const FOR_ALL: Record<string, ComponentType> = {
  overview: OverviewPage,
  pits: PitsPage,
  findings: FindingsPage,
  element: ElementPage,
  tamping: ElementPage,
};
const FOR_SUPERVISORS: Record<string, ComponentType> = {
  design: DesignPage,
  "new-pits": NewPitsPage,
  people: PeoplePage,
  settings: SettingsPage,
};

const LISTS = ["overview", "pits", "findings"];

/** Everything under /sites/:code. */
export function SitePages() {
  const { code = "", page: asked } = useRoute().params;
  const book = bookOf(code);
  const atKeypad = asked === "tamping";
  const allSent = book.unsent.value === 0;
  // The keypad needs only its own pit, and should not wait behind the whole site's lists.
  usePolling(`${code} ${asked} ${allSent}`, () => (atKeypad && book.overview.value) || book.refresh());
  usePolling(`${code} ${allSent} ${book.overview.value?.site.role}`, () => book.sync());

  if (!book.overview.value) {
    return (
      <>
        <TopBar />
        <Loading problems={book.trouble.value} />
      </>
    );
  }
  const pages = book.supervised ? { ...FOR_ALL, ...FOR_SUPERVISORS } : FOR_ALL;
  const page = asked && Object.hasOwn(pages, asked) ? asked : book.site.role === "foreman" ? "pits" : "overview";
  const Page = pages[page] ?? OverviewPage;
  return (
    <BookContext.Provider value={book}>
      {page === "tamping" && book.mayLog("blows") ? (
        <TampingPage />
      ) : (
        <>
          <TopBar>{book.site.name}</TopBar>
          <Tabs code={code} page={page} supervised={book.supervised} />
          <main>
            <Notices site={code} />
            {online.value && <Problems problems={book.trouble.value} />}
            {LISTS.includes(page) && <Surveyed book={book} />}
            <Page />
          </main>
        </>
      )}
    </BookContext.Provider>
  );
}

/** While the server's lists are out of date, the device makes its own. */
function Surveyed({ book }: { book: Book }) {
  const [finished, setFinished] = useState<string>();
  const { cursor, syncedAt } = book.copy.value ?? {};
  const wanted =
    book.outdated.value && syncedAt
      ? `${book.code} ${cursor} ${queue.value.at(-1)?.order} ${book.unsent.value}`
      : undefined;
  const latest = useRef(wanted);
  latest.current = wanted;
  useEffect(
    () => () => {
      latest.current = undefined;
    },
    [],
  );
  usePolling(`${wanted}`, async () => {
    if (!wanted) return;
    await book.survey(() => latest.current === wanted).catch(console.error);
    if (latest.current === wanted) setFinished(wanted);
  });
  return <Readiness surveying={wanted !== undefined && finished !== wanted} />;
}

function Tabs({ code, page, supervised }: { code: string; page: string; supervised: boolean }) {
  const tabs = [
    ["overview", t("Обзор", "Overview")],
    ["pits", t("Котлованы", "Pits")],
    ["findings", t("Замечания", "Findings")],
    ["design", t("Проект", "Design")],
    ["people", t("Люди", "People")],
    ["settings", t("Допуски", "Limits")],
  ] as const;
  return (
    <nav class="tabs" aria-label={t("Разделы объекта", "The site's pages")}>
      {tabs
        .filter(([name]) => supervised || name in FOR_ALL)
        .map(([name, label]) => (
          <a key={name} href={siteLink(code, name)} aria-current={name === page ? "page" : undefined}>
            {label}
          </a>
        ))}
    </nav>
  );
}
