/** Small conveniences kept across reloads. Losing them harms nothing, so storage failures are ignored. */

export function recall<T>(key: string): T | undefined {
  try {
    return JSON.parse(localStorage.getItem(`groundlog:${key}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown) {
  try {
    if (value === undefined) localStorage.removeItem(`groundlog:${key}`);
    else localStorage.setItem(`groundlog:${key}`, JSON.stringify(value));
  } catch {}
}
