import { useState } from "preact/hooks";
import { fetchFile, online } from "../../base/api/client";
import { Problems } from "../../base/controls/messages";
import { useAction } from "../../base/hooks/useAction";
import { language, t } from "../../base/language/language";
import { saveFile } from "../../base/saveFile";
import { useBook } from "../../data/journal/book";

interface Props {
  title: string;
  /** Of a document; or else `path`, under the site's routes. */
  name?: string;
  path?: string;
  formats?: string[];
  query?: Record<string, string | undefined>;
  primary?: boolean;
}

/** Not plain links: a document takes seconds to make, and a refusal must be told in words. */
export function Downloads({
  title,
  name,
  path = `documents/${name}`,
  formats = ["pdf", "xlsx", "csv"],
  query,
  primary,
}: Props) {
  const { code } = useBook();
  const { busy, problems, run } = useAction();
  const [chosen, setChosen] = useState<string>();

  function download(format: string) {
    const given = Object.entries({ ...query, lang: query?.lang ?? language.value, format });
    const search = new URLSearchParams(given.filter(([, value]) => value));
    setChosen(format);
    void run(async () => saveFile(await fetchFile(`/api/v1/sites/${encodeURIComponent(code)}/${path}?${search}`)));
  }

  return (
    <div class="downloads">
      <span class="grow">{title}</span>
      <div class="actions">
        {formats.map((format) => (
          <button
            key={format}
            type="button"
            class={primary ? "primary" : undefined}
            aria-label={`${title}: ${format.toUpperCase()}`}
            disabled={busy || !online.value}
            onClick={() => download(format)}
          >
            {busy && chosen === format ? t("Готовим…", "Working…") : format.toUpperCase()}
          </button>
        ))}
      </div>
      <Problems problems={problems} />
    </div>
  );
}
