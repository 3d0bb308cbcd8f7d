/** Empties the outbox: at once, by timer, on focus, on reconnecting, and by a button. */

import { effect, signal } from "@preact/signals";
import { answer, atSite, client, Failure, problemsOf } from "../api/client";
import type { Entry, Problem, Receipt, Verdict } from "../api/types";
import { loadQueue, type Queued, queue, settle } from "./outbox";
import { loadSession, me } from "./session";

const BATCH = 500;
const RETRY_MS = 5000;

/** Why the last attempt failed, if it did. */
export const sendingTrouble = signal<Problem[]>();

type Listener = (site: string, entries: Entry[], verdicts: Verdict[]) => void;
const listeners = new Set<Listener>();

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
    for (const batch of batches(queue.value.filter((item) => !item.refused))) {
      try {
        await sendBatch(batch);
      } catch (error) {
        trouble = problemsOf(error);
        // Signing in from another tab changes the CSRF token.
        if (error instanceof Failure && error.status === 403) await loadSession().catch(() => {});
        if (error instanceof Failure && error.status === 0) break;
      }
    }
    sendingTrouble.value = trouble;
  }
  running = false;
}

function* batches(waiting: Queued[]): Generator<Queued[]> {
  for (const site of new Set(waiting.map((item) => item.site))) {
    const items = waiting.filter((item) => item.site === site);
    for (let start = 0; start < items.length; start += BATCH) yield items.slice(start, start + BATCH);
  }
}

async function sendBatch(batch: Queued[]) {
  const site = batch[0]?.site ?? "";
  const receipt = await post(site, batch);
  const acknowledged: Queued[] = [];
  const refused: Queued[] = [];
  batch.forEach((item, index) => {
    const outcome = receipt.outcomes[index];
    if (outcome?.id !== item.entry.id) return;
    if (outcome.seq !== null) acknowledged.push({ ...item, entry: { ...item.entry, seq: outcome.seq } });
    // What this user's role may not log can still go when its author signs in again.
    else if (outcome.cause !== "forbidden" || item.login === me.value?.login) {
      refused.push({ ...item, refused: outcome.problems });
    }
  });
  const entries = acknowledged.map((item) => item.entry);
  for (const listener of listeners) listener(site, entries, receipt.verdicts);
  await settle(acknowledged, refused);
}

/** A batch that is refused whole still comes back as a receipt, under a 4xx status. */
async function post(site: string, batch: Queued[]): Promise<Receipt> {
  const body = { entries: batch.map((item) => item.entry) };
  const request = client.POST("/api/v1/sites/{code}/entries", { ...atSite(site), body });
  const refusal: unknown = (await request.catch(() => undefined))?.error;
  return refusal instanceof Object && "outcomes" in refusal ? (refusal as Receipt) : answer(request);
}

export async function startSending() {
  await loadQueue();
  effect(() => {
    if (me.value) queueMicrotask(send);
  });
  setInterval(send, RETRY_MS);
  addEventListener("online", send);
  addEventListener("focus", send);
}
