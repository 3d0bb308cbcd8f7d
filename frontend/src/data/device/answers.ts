/** The server's last answers, from which the app opens when there is no server. */

import { storage, transaction } from "./storage";

export function lastAnswer<T>(key: string): Promise<T | undefined> {
  return transaction("r", () => storage.answers.get(key) as Promise<T | undefined>).catch(() => undefined);
}

/** A device that cannot keep an answer still works while it has a link. */
export async function keepAnswer(key: string, value: unknown) {
  await transaction("rw", () => storage.answers.put(value, key)).catch(console.warn);
}

export async function forgetAnswers() {
  await transaction("rw", () => storage.answers.clear()).catch(console.warn);
}
