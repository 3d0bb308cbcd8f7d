import { answer, atSite, client } from "../api/client";
import type { Answers, Place, Preview } from "../api/types";
import { t } from "../i18n/language";

export async function sendFile(code: string, file: File): Promise<string> {
  const raw = { body: "", bodySerializer: () => file, headers: { "Content-Type": "application/octet-stream" } };
  return (await answer(client.POST("/api/v1/sites/{code}/files", { ...atSite(code), ...raw }))).file;
}

export function previewOf(code: string, sha256: string, answers: Answers): Promise<Preview> {
  const params = { path: { code, sha256 } };
  return answer(
    client.POST("/api/v1/sites/{code}/files/{sha256}/preview", { params, body: { answers } }),
  ) as Promise<Preview>;
}

export function fileLink(site: string, sha256: string): string {
  return `/api/v1/sites/${encodeURIComponent(site)}/files/${sha256}`;
}

export function placeName({ sheet, row, column }: Partial<Place>): string {
  return [
    sheet && t(`лист «${sheet}»`, `sheet “${sheet}”`),
    row && `${t("строка", "row")} ${row}`,
    column && `${t("столбец", "column")} ${column}`,
  ]
    .filter(Boolean)
    .join(", ");
}
