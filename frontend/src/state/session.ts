import { computed, signal } from "@preact/signals";
import { answer, client } from "../api/client";
import type { Catalogue, SessionState } from "../api/types";

export const session = signal<SessionState>();
export const me = computed(() => session.value?.me ?? undefined);

const loadedCatalogue = signal<Catalogue>();

/** The rulebook's description of itself. It is loaded before any signed-in page shows. */
export function catalogue(): Catalogue {
  if (!loadedCatalogue.value) throw new Error("The catalogue is not loaded");
  return loadedCatalogue.value;
}

client.use({
  onRequest({ request }) {
    if (me.value) request.headers.set("X-CSRF-Token", me.value.csrf_token);
  },
  onResponse({ response }) {
    if (response.status === 401 && session.value?.me) session.value = { ...session.value, me: null };
  },
});

export async function enter(state: SessionState) {
  if (state.me && !loadedCatalogue.value)
    loadedCatalogue.value = (await answer(client.GET("/api/v1/catalogue"))) as Catalogue;
  session.value = state;
}

export async function loadSession() {
  await enter(await answer(client.GET("/api/v1/session")));
}

export async function signOut() {
  await answer(client.DELETE("/api/v1/session"));
  await loadSession();
}
