/** What the dashboard shows. It lives in the URL, so a link or a reload gives the same page. */

import { useLocation } from "preact-iso";

type Key = "section" | "type" | "due" | "colour" | "until" | "show";
type Choice = Partial<Record<Key, string>>;

interface View {
  chosen: Choice;
  link: (changes: Choice) => string;
  choose: (changes: Choice) => void;
}

export function useView(): View {
  const { path, query, route } = useLocation();
  function link(changes: Choice): string {
    const given = Object.entries({ ...query, ...changes }).filter(([, value]) => value);
    const search = given.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
    return search ? `${path}?${search}` : path;
  }
  return { chosen: query, link, choose: (changes) => route(link(changes), true) };
}
