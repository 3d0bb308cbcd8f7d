import { useLocation } from "preact-iso";

/** A click handler for a drawing. The router follows only HTML links, so one in SVG would load the whole app again. */
export function useDrawnLinks() {
  const { route } = useLocation();
  return (event: MouseEvent) => {
    const address = (event.target as Element).closest("a")?.getAttribute("href");
    if (!address || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    route(address);
  };
}
