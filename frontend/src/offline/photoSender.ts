/** Uploads held photos, apart from the entries: a slow photo must never keep a reading waiting. */

import { answer, client, problemsOf, statusOf } from "../api/client";
import { type PhotoKey, photosDue, settlePhoto } from "./outbox";
import { isRefusal } from "./refusals";
import { storage, transaction } from "./storage";

const NO_ENTRY_NAMES_IT = 409;

let running = false;
let turn = 0;

/** A photo follows the entry that names it. After a failure, the next round starts with another photo. */
export async function sendPhotos() {
  if (running) return;
  running = true;
  const ready = photosDue.value;
  const first = turn % Math.max(1, ready.length);
  try {
    for (const key of [...ready.slice(first), ...ready.slice(0, first)]) await sendPhoto(key);
  } catch {
    turn += 1;
  }
  running = false;
}

async function sendPhoto(key: PhotoKey) {
  const photo = await transaction("r", () => storage.photos.get(key));
  if (!photo || photo.refused) return;
  try {
    await answer(
      client.PUT("/api/v1/sites/{code}/photos/{sha256}", {
        params: { path: { code: photo.site, sha256: photo.sha256 } },
        body: "",
        bodySerializer: () => photo.bytes,
        headers: { "Content-Type": "image/jpeg" },
      }),
    );
    await settlePhoto(key);
  } catch (error) {
    if (!isRefusal(error) && statusOf(error) !== NO_ENTRY_NAMES_IT) throw error;
    await settlePhoto(key, problemsOf(error));
  }
}
