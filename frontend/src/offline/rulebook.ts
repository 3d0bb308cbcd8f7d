/** The rulebook on this device. It takes seconds to start, so nothing that saves an entry ever waits for it. */

import { signal } from "@preact/signals";
import { type Remote, wrap } from "comlink";
import type { Rulebook } from "./rulebook.worker";

export const rulebookState = signal<"idle" | "starting" | "ready" | "failed">("idle");

const PAUSE_AFTER_FAILURE_MS = 15_000;

let running: Promise<Remote<Rulebook> | undefined> | undefined;

/** Starts it if need be. Nothing comes back if it cannot start, as when its files are not on the device yet. */
export function rulebook(): Promise<Remote<Rulebook> | undefined> {
  running ??= start();
  return running;
}

async function start(): Promise<Remote<Rulebook> | undefined> {
  rulebookState.value = "starting";
  const worker = new Worker(new URL("./rulebook.worker.ts", import.meta.url), { type: "module" });
  const remote = wrap<Rulebook>(worker);
  try {
    await Promise.race([remote.start(), new Promise((_, reject) => worker.addEventListener("error", reject))]);
    rulebookState.value = "ready";
    return remote;
  } catch (error) {
    console.warn("The rulebook did not start", error);
    worker.terminate();
    rulebookState.value = "failed";
    setTimeout(() => {
      running = undefined;
    }, PAUSE_AFTER_FAILURE_MS);
    return undefined;
  }
}
