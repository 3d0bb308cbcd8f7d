/** The one queue that every entry goes through. An entry leaves it only when the server acknowledges its id. */

import { signal } from "@preact/signals";
import Dexie, { type EntityTable } from "dexie";
import type { Entry, Problem } from "../api/types";

export interface Queued {
  order: number;
  format: 1;
  site: string;
  login: string;
  entry: Entry;
  /** Why the server would not take it. It then waits for a person. */
  refused?: Problem[];
}

const database = new Dexie("groundlog") as Dexie & { outbox: EntityTable<Queued, "order"> };
database.version(1).stores({ outbox: "++order, &entry.id" });

export const queue = signal<Queued[]>([]);

const otherTabs = new BroadcastChannel("groundlog-outbox");
otherTabs.onmessage = () => void loadQueue();

export async function loadQueue() {
  queue.value = await database.outbox.toArray();
}

async function change(work: () => Promise<unknown>) {
  await database.transaction("rw", database.outbox, work);
  await loadQueue();
  otherTabs.postMessage("changed");
}

/** Resolves once the entry is committed on this device. A mended entry takes the place of the refused one. */
export function enqueue(site: string, login: string, entry: Entry, instead?: Queued): Promise<void> {
  return change(async () => {
    if (instead) await database.outbox.delete(instead.order);
    await database.outbox.add({ format: 1, site, login, entry });
  });
}

export function settle(acknowledged: Queued[], refused: Queued[]): Promise<void> {
  return change(async () => {
    await database.outbox.bulkDelete(acknowledged.map((item) => item.order));
    await database.outbox.bulkUpdate(refused.map((item) => ({ key: item.order, changes: { refused: item.refused } })));
  });
}

/** `crypto.randomUUID` is missing over plain HTTP. */
export function newId(): string {
  const hex = (digit: string) => {
    const [random = 0] = crypto.getRandomValues(new Uint8Array(1));
    return (digit === "y" ? 8 + (random % 4) : random % 16).toString(16);
  };
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, hex);
}
