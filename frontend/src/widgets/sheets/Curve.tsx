import { scaleLinear } from "d3-scale";
import type { Pit } from "../../base/api/types";
import { useSize } from "../../base/hooks/useSize";
import { t } from "../../base/language/language";
import { spell } from "../../base/language/numbers";
import { useBook } from "../../data/journal/book";
import type { LiveStory } from "../../data/journal/chronicle";
import { describe } from "../../data/records/describe";
import { type TracePoint, trace } from "../../data/works/trace";

const MARGIN = { top: 26, right: 16, bottom: 8, left: 44 };
const FEWEST_BLOWS = 16;

/** Depth against blows, with each portion of stone as a tooth, over the design depth and its tolerance. */
export function Curve({ pit, story }: { pit: Pit; story: LiveStory }) {
  const { width, height, measured } = useSize();
  const tolerance = useBook().limit("pit.depth") ?? 0;
  const points = trace(story.standing);
  const deepest = Math.max(pit.depth_m, pit.ram_depth_m ?? 0, ...points.map((point) => point.depth));
  const lastBlow = points.at(-1)?.blow ?? 0;
  const right = width - MARGIN.right;
  const x = scaleLinear([0, Math.max(FEWEST_BLOWS, lastBlow + 2)], [MARGIN.left, right]);
  const y = scaleLinear([0, deepest + tolerance], [MARGIN.top, height - MARGIN.bottom - 20]);
  const flagged = new Set(story.verdict?.findings.filter((f) => f.severity === "deviation").flatMap((f) => f.entries));
  const firstPortion = points.findIndex((point) => point.entry?.kind === "portion");
  const line = (some: TracePoint[]) => some.map((point) => `${x(point.blow)},${y(point.depth)}`).join(" ");
  const centimetres = (metres: number) => spell(metres * 100);

  return (
    <div class="drawing curve" ref={measured}>
      {width > 0 && height > 70 && (
        <svg width={width} height={height} role="img" aria-label={t("Глубина по ударам", "Depth against blows")}>
          {x
            .ticks(width / 70)
            .filter((blow) => Number.isInteger(blow) && x(blow) < right - 56)
            .map((blow) => (
              <g key={blow} class="tick" transform={`translate(${x(blow)})`}>
                <line y1={MARGIN.top} y2={height - MARGIN.bottom} />
                {blow > 0 && (
                  <text y={17} text-anchor="middle">
                    {blow}
                  </text>
                )}
              </g>
            ))}
          {y.ticks(height / 60).map((depth) => (
            <g key={depth} class="tick" transform={`translate(0 ${y(depth)})`}>
              <line x1={MARGIN.left} x2={right} />
              <text x={MARGIN.left - 8} y={4} text-anchor="end">
                {depth > 0 ? centimetres(depth) : t("см", "cm")}
              </text>
            </g>
          ))}
          <text class="axis-name" x={right} y={17} text-anchor="end">
            {t("удары", "blows")}
          </text>
          <line class="ground" x1={MARGIN.left} x2={right} y1={y(0)} y2={y(0)} />
          <rect
            class="tolerance"
            x={MARGIN.left}
            y={y(pit.depth_m - tolerance)}
            width={right - MARGIN.left}
            height={y(2 * tolerance) - y(0)}
          />
          <line class="target" x1={MARGIN.left} x2={right} y1={y(pit.depth_m)} y2={y(pit.depth_m)} />
          <text class="target-name" x={MARGIN.left + 6} y={y(pit.depth_m + tolerance) + 17}>
            {t("Проект", "Design")} {centimetres(pit.depth_m)} ± {centimetres(tolerance)} {t("см", "cm")}
          </text>
          {pit.ram_depth_m && pit.ram_depth_m !== pit.depth_m && (
            <g transform={`translate(0 ${y(pit.ram_depth_m)})`}>
              <line class="target" x1={MARGIN.left} x2={right} />
              <text class="target-name" x={MARGIN.left + 6} y={-6}>
                {t("Щебень до", "Stone to")} {centimetres(pit.ram_depth_m)} {t("см", "cm")}
              </text>
            </g>
          )}
          <polyline class="trace" points={line(firstPortion < 0 ? points : points.slice(0, firstPortion))} />
          {firstPortion > 0 && <polyline class="trace stone" points={line(points.slice(firstPortion - 1))} />}
          {points.map(
            ({ entry, blow, depth }) =>
              entry && (
                <g key={entry.id} transform={`translate(${x(blow)} ${y(depth)})`}>
                  <title>{describe(entry).gist}</title>
                  {entry.kind === "portion" ? (
                    <text class="portion-name" y={-8} text-anchor="middle">
                      {t("№", "#")}
                      {entry.number}
                    </text>
                  ) : flagged.has(entry.id) ? (
                    <path class="flagged" d="M0-8 8 0 0 8-8 0z" />
                  ) : (
                    <circle class="reading" r={width < 500 ? 3 : 4.5} />
                  )}
                </g>
              ),
          )}
        </svg>
      )}
    </div>
  );
}
