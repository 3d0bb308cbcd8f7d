import { scaleLinear } from "d3-scale";
import type { Chart, Quantity } from "../../base/api/types";
import { useSize } from "../../base/hooks/useSize";
import { say } from "../../base/language/language";
import { useBook } from "../../data/journal/book";
import { unitName } from "../../data/records/fields";
import { namedTicks, numberTicks, type Scale, type Tick, timeTicks } from "./ticks";

type Series = Chart["series"][number];
type Guide = Chart["guides"][number];

const MARGIN = { top: 26, right: 16, bottom: 38, left: 48 };
const MOST_DOTS = 60;
const HALF_HOUR = 1_800_000;
/** Series differ in shape as well as in colour. */
const DOTS = [
  "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  "M-3.5-3.5h7v7h-7z",
  "M0-5 4.5 3.5h-9z",
  "M0 5 4.5-3.5h-9z",
  "M-5 0 3.5-4.5v9z",
  "M5 0-3.5-4.5v9z",
];

export function quantityName({ label, unit }: Quantity): string {
  return unit ? `${say(label)}, ${unitName(unit)}` : say(label);
}

/** Wide enough for every point and every limit, with some air. */
function scaleOf(chart: Chart, axis: "x" | "y", range: [number, number]): Scale {
  const values = [
    ...chart.series.flatMap(({ pieces }) => pieces.flat().map((point) => point[axis === "x" ? 0 : 1])),
    ...chart.guides.flatMap((guide) => (guide.axis === axis ? [guide.low, guide.high] : [])),
  ];
  const bars = chart.series.some(({ style, pieces }) => style === "bars" && pieces.length);
  const anchored = axis === "y" ? bars || chart.downwards : chart.x.unit === "days";
  const low = values.reduce((a, b) => Math.min(a, b), anchored ? 0 : Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), anchored ? 0 : -Infinity);
  const least = chart[axis].time ? HALF_HOUR : Math.abs(high) / 10 || 1;
  const air = (high - low) * (axis === "x" && (bars || chart.names?.length) ? 0.1 : 0.06) || least;
  return scaleLinear([low === 0 && !chart.names?.length ? 0 : low - air, high + air], range);
}

export function Plot({ chart }: { chart: Chart }) {
  const { width, height, measured } = useSize();
  const { timezone } = useBook().site;
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const x = scaleOf(chart, "x", [left, right]);
  const y = scaleOf(chart, "y", chart.downwards ? [top, bottom] : [bottom, top]);
  const across = chart.names?.length
    ? namedTicks(x, chart.names as Tick[])
    : chart.x.time
      ? timeTicks(x, width / 110, timezone)
      : numberTicks(x, width / 80);
  return (
    <div class="drawing plot" ref={measured}>
      {width > 0 && height > 110 && (
        <svg width={width} height={height} role="img" aria-label={say(chart.title)}>
          {across.map(([at, label]) => (
            <g key={at} class="tick" transform={`translate(${x(at)})`}>
              <line y1={top} y2={bottom} />
              <text y={bottom + 16} text-anchor="middle">
                {label}
              </text>
            </g>
          ))}
          {numberTicks(y, (bottom - top) / 45).map(([at, label]) => (
            <g key={at} class={at === 0 ? "tick zero" : "tick"} transform={`translate(0 ${y(at)})`}>
              <line x1={left} x2={right} />
              <text x={left - 8} y={4} text-anchor="end">
                {label}
              </text>
            </g>
          ))}
          <text x={8} y={16}>
            {quantityName(chart.y)}
          </text>
          {!chart.x.time && (
            <text x={right} y={height - 5} text-anchor="end">
              {chart.names?.length ? say(chart.x.label) : quantityName(chart.x)}
            </text>
          )}
          {chart.guides.map((guide) => (
            <Limit key={guide.label.en} guide={guide} x={x} y={y} />
          ))}
          {chart.series.map((series, index) => (
            <Drawn key={series.name.en} series={series} index={index} x={x} y={y} />
          ))}
          {chart.guides.map((guide, index) => (
            <LimitName
              key={guide.label.en}
              guide={guide}
              line={chart.guides.slice(0, index).filter(({ axis }) => axis === "x").length}
              x={x}
              y={y}
            />
          ))}
          {chart.flagged?.map(([atX, atY]) => (
            <path
              key={`${atX} ${atY}`}
              class="flagged"
              transform={`translate(${x(atX)} ${y(atY)})`}
              d="M0-9 9 0 0 9-9 0z"
            />
          ))}
        </svg>
      )}
    </div>
  );
}

function ends(scale: Scale, low: number, high: number): [number, number] {
  return [Math.min(scale(low), scale(high)), Math.max(scale(low), scale(high))];
}

/** The left, right, top and bottom of a limit's band. */
function boxOf({ axis, low, high }: Guide, x: Scale, y: Scale) {
  const across = (scale: Scale, own: boolean) =>
    ends(scale, ...((own ? [low, high] : scale.domain()) as [number, number]));
  return [...across(x, axis === "x"), ...across(y, axis === "y")] as const;
}

function Limit({ guide, x, y }: { guide: Guide; x: Scale; y: Scale }) {
  const [left, right, top, bottom] = boxOf(guide, x, y);
  const edges =
    guide.axis === "x"
      ? [left, right].map((at) => `M${at} ${top}V${bottom}`)
      : [top, bottom].map((at) => `M${left} ${at}H${right}`);
  return (
    <g class="guide">
      <rect x={left} y={top} width={right - left} height={bottom - top} />
      <path d={[...new Set(edges)].join("")} />
    </g>
  );
}

/** Names of upright limits stand one under another, each on its `line`. */
function LimitName({ guide, line, x, y }: { guide: Guide; line: number; x: Scale; y: Scale }) {
  const [left, right, top] = boxOf(guide, x, y);
  const [first = 0, last = 0] = x.range();
  const leftwards = guide.axis === "x" && left > (first + last) / 2;
  const level = guide.axis === "x" ? top + 14 + 15 * line : top + (top < MARGIN.top + 20 ? 15 : -5);
  return (
    <text class="guide-name" x={leftwards ? right - 5 : left + 5} y={level} text-anchor={leftwards ? "end" : "start"}>
      {say(guide.label)}
    </text>
  );
}

function Drawn({ series: { style, pieces }, index, x, y }: { series: Series; index: number; x: Scale; y: Scale }) {
  const points = pieces.flat().map(([atX, atY]) => [x(atX), y(atY)] as const);
  const dotted = style === "points" || (style === "line" && points.length <= MOST_DOTS);
  const path =
    style === "bars"
      ? points.map(([atX, atY]) => `M${atX} ${y(0)}V${atY}`)
      : pieces.map((piece) => `M${piece.map(([atX, atY]) => `${x(atX)} ${y(atY)}`).join("L")}`);
  return (
    <g class={`series series-${index % DOTS.length} ${style}`}>
      {style !== "points" && <path class="trace" d={path.join("")} />}
      {dotted &&
        points.map(([atX, atY], order) => (
          <path key={order} class="dot" transform={`translate(${atX} ${atY})`} d={DOTS[index % DOTS.length]} />
        ))}
    </g>
  );
}

export function ChartView({ chart }: { chart: Chart }) {
  const same = scaleLinear();
  const named = [...chart.series.entries()].filter(([, { pieces }]) => pieces.length);
  return (
    <figure class="card flush chart">
      <h3>{say(chart.title)}</h3>
      <Plot chart={chart} />
      {named.length > 1 && (
        <ul class="legend">
          {named.map(([index, series]) => (
            <li key={series.name.en}>
              <svg class="plot" viewBox="0 -7 30 14" width={30} aria-hidden="true">
                <Drawn
                  series={{
                    ...series,
                    style: series.style === "points" ? "points" : series.style === "dashed" ? "dashed" : "outline",
                    pieces:
                      series.style === "points"
                        ? [[[15, 0]]]
                        : [
                            [
                              [0, 0],
                              [30, 0],
                            ],
                          ],
                  }}
                  index={index}
                  x={same}
                  y={same}
                />
                {series.style === "line" && (
                  <Drawn series={{ ...series, style: "points", pieces: [[[15, 0]]] }} index={index} x={same} y={same} />
                )}
              </svg>
              {say(series.name)}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}
