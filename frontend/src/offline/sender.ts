/** Empties the outbox: at once, by timer, on focus, on reconnecting, and by a button. */

import { effect, signal } from "@preact/signals";
import { answer, atSite, client, Failure, problemsOf } from "../api/client";
import type { Entry, Problem, Receipt, Verdict } from "../api/types";
import { recall, remember } from "../state/memory";
import { loadSession, me } from "../state/session";
import { heldPhotos, loadQueue, type PhotoKey, queue, requeue, settle, settlePhoto } from "./outbox";
import { FORMAT, type Queued, storage, transaction } from "./storage";

const BATCH = 500;
const RETRY_MS = 5000;
/** Answers that blame what was sent rather than the link or the sender. */
const UNACCEPTABLE = [400, 413, 415, 422];

/** Why the last attempt failed, if it did. */
export const sendingTrouble = signal<Problem[]>();

type Listener = (site: string, entries: Entry[], verdicts: Verdict[]) => void;
const listeners = new Set<Listener>();

/** Called just before the entries leave the queue. */
export function onAcknowledged(listener: Listener) {
  listeners.add(listener);
}

let running = false;
let wanted = false;

export async function send() {
  wanted = true;
  if (running) return;
  running = true;
  while (wanted && me.value) {
    wanted = false;
    let trouble: Problem[] | undefined;
    for (const task of tasks()) {
      try {
        await task();
      } catch (error) {
        trouble = problemsOf(error);
        // Signing in from another tab changes the CSRF token.
        if (statusOf(error) === 403) await loadSession().catch(() => {});
        if ([0, 401, 502, 503, 504].includes(statusOf(error) ?? 0)) break;
      }
    }
    sendingTrouble.value = trouble;
  }
  running = false;
}

function statusOf(error: unknown): number | undefined {
  return error instanceof Failure ? error.status : undefined;
}

/** The server itself says that this user may not write to the site. A stale CSRF token has a place, and is mended. */
function isShutOut(error: unknown): boolean {
  return error instanceof Failure && [403, 404].includes(error.status) && error.explained && !error.problems[0]?.place;
}

/** Entries first. A photo follows the entry that names it, and gives way to a new reading. */
function* tasks(): Generator<() => Promise<void>> {
  const waiting = queue.value.filter((item) => !item.refused);
  for (const site of new Set(waiting.map((item) => item.site))) {
    const items = waiting.filter((item) => item.site === site);
    for (let start = 0; start < items.length; start += BATCH)
      yield () => sendBatch(site, items.slice(start, start + BATCH));
  }
  const unsent = new Set(queue.value.map(({ entry }) => entry.kind === "photo" && entry.sha256));
  for (const key of heldPhotos.value) if (!wanted && !unsent.has(key[1])) yield () => sendPhoto(key);
}

/** A batch that fails whole is halved until the entry at fault stands alone, so that it holds up no other. */
async function sendBatch(site: string, batch: Queued[]): Promise<void> {
  try {
    await record(site, batch, await post(site, batch));
  } catch (error) {
    const unacceptable = UNACCEPTABLE.includes(statusOf(error) ?? 0);
    if (isShutOut(error) || (unacceptable && batch.length === 1)) {
      return settle(
        site,
        [],
        batch.map((item) => ({ ...item, refused: problemsOf(error) })),
      );
    }
    if (batch.length === 1 || !(unacceptable || statusOf(error) === 500)) throw error;
    const middle = Math.ceil(batch.length / 2);
    await sendBatch(site, batch.slice(0, middle)).finally(() => sendBatch(site, batch.slice(middle)));
  }
}

/** A batch of which every entry is refused still comes back as a receipt, under a 4xx status. */
async function post(site: string, batch: Queued[]): Promise<Receipt> {
  const body = { format: FORMAT, entries: batch.map((item) => item.entry) };
  const request = client.POST("/api/v1/sites/{code}/entries", { ...atSite(site), body });
  const refusal: unknown = (await request.catch(() => undefined))?.error;
  return refusal instanceof Object && "outcomes" in refusal ? (refusal as Receipt) : answer(request);
}

async function record(site: string, batch: Queued[], receipt: Receipt) {
  const acknowledged: Queued[] = [];
  const refused: Queued[] = [];
  batch.forEach((item, index) => {
    const outcome = receipt.outcomes[index];
    if (outcome?.status === "refused") refused.push({ ...item, refused: outcome.problems });
    else if (outcome?.id === item.entry.id && outcome.seq !== null) {
      acknowledged.push({ ...item, entry: { ...item.entry, seq: outcome.seq } });
    }
  });
  const entries = acknowledged.map((item) => item.entry);
  for (const listener of listeners) listener(site, entries, receipt.verdicts);
  await settle(site, acknowledged, refused);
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
    if (!isShutOut(error) && ![...UNACCEPTABLE, 409].includes(statusOf(error) ?? 0)) throw error;
    await settlePhoto(key, problemsOf(error));
  }
}

export async function startSending() {
  await loadQueue();
  effect(() => {
    const login = me.value?.login;
    if (!login) return;
    // What one user was not allowed to send, the next may be.
    const retried = login === recall("sender") ? [] : queue.peek().filter((item) => item.refused);
    remember("sender", login);
    void requeue(retried).finally(send);
  });
  setInterval(send, RETRY_MS);
  addEventListener("online", send);
  addEventListener("focus", send);
}
