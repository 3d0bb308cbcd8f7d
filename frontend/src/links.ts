export function siteLink(site: string, page = ""): string {
  return `/sites/${encodeURIComponent(site)}${page && `/${page}`}`;
}

export function elementLink(site: string, element: string): string {
  return `${siteLink(site, "element")}?code=${encodeURIComponent(element)}`;
}

export function tampingLink(site: string, element: string): string {
  return `${siteLink(site, "tamping")}?code=${encodeURIComponent(element)}`;
}
