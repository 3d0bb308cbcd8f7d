import { computed, signal } from "@preact/signals";
import { answer, client } from "../../base/api/client";
import type { Catalogue, SessionState } from "../../base/api/types";
import { recall, remember } from "../../base/memory";
import { forgetAnswers, keepAnswer, lastAnswer } from "../device/answers";

export const session = signal<SessionState>();
export const me = computed(() => session.value?.me ?? undefined);

const loadedCatalogue = signal<Catalogue>();

/** The rulebook's description of itself. It is loaded before any signed-in page shows. */
export function catalogue(): Catalogue {
  if (!loadedCatalogue.value) throw new Error("The catalogue is not loaded");
  return loadedCatalogue.value;
}

const lockOutListeners = new Set<() => void>();

/** Called when the server stops accepting this device: its session expired, or was revoked. */
export function onLockedOut(listener: () => void) {
  lockOutListeners.add(listener);
}

client.use({
  onRequest({ request }) {
    if (me.value) request.headers.set("X-CSRF-Token", me.value.csrf_token);
  },
  // The server is asked again, since the refusal may be an old request's, from before a new sign-in.
  onResponse({ response }) {
    if (response.status === 401 && me.value) loadSession().catch(() => {});
  },
});

export async function enter(state: SessionState) {
  if (state.me) {
    if (state.me.csrf_token !== me.value?.csrf_token) setStandIn(undefined); // a fresh sign-in says who this is
    loadedCatalogue.value = (await answer(client.GET("/api/v1/catalogue"))) as Catalogue;
    await keepAnswer("session", { state, catalogue: loadedCatalogue.value });
  } else {
    await forgetAnswers();
    if (me.value) for (const listener of lockOutListeners) listener();
  }
  session.value = state;
}

export async function loadSession() {
  await enter(await answer(client.GET("/api/v1/session")));
}

/** Open at once as whoever was last signed in, and let the server confirm it if it can. */
export async function resumeSession() {
  const last = await lastAnswer<{ state: SessionState; catalogue: Catalogue }>("session");
  if (last && !session.value) {
    loadedCatalogue.value = last.catalogue;
    session.value = last.state;
  }
  await loadSession();
}

/** The copies of journals stay, for the next person on a shared tablet; only a site's own people can open them. */
export async function signOut() {
  await answer(client.DELETE("/api/v1/session"));
  await forgetAnswers();
  session.value = { demo: session.value?.demo ?? false, me: null };
}

/** A shared tablet changes hands with no link, so the name on its entries can differ from who is signed in. */
const standIn = signal(recall<string>("author"));
addEventListener("storage", () => {
  standIn.value = recall<string>("author");
});

function setStandIn(name: string | undefined) {
  standIn.value = name;
  remember("author", name);
}

export const author = computed(() => standIn.value ?? me.value?.name);

export function recentAuthors(): string[] {
  return [...new Set([me.value?.name ?? "", ...(recall<string[]>("authors") ?? [])])];
}

export function setAuthor(name: string) {
  remember("authors", [...new Set([...recentAuthors(), name])].slice(-8));
  setStandIn(name);
}
