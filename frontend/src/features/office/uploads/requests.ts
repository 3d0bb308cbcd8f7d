import { answer, atSite, client } from "../../../base/api/client";
import type { Answers, Preview } from "../../../base/api/types";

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
