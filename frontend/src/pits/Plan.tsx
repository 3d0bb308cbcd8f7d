import { scaleLinear } from "d3-scale";
import type { Building, ElementState, Pit } from "../api/types";
import { t } from "../i18n/language";
import { severityName, stageName } from "../i18n/names";
import { spell } from "../i18n/numbers";
import { useSize } from "../state/hooks";
import { PitIcon, PitMark } from "./PitMark";

/** Buildings show as far as the rules care about them, so that a long pipe run does not shrink the pits. */
const SURROUNDINGS_M = 20;
const PADDING = 26;
const TALLEST = 540;

export type PitState = ElementState & { design: Pit };

export function isPit(state: ElementState): state is PitState {
  return state.design.type === "pit";
}

interface Props {
  elements: ElementState[];
  linkTo?: (code: string) => string;
}

/** The site to scale, with Y upwards. */
export function Plan({ elements, linkTo }: Props) {
  const { width, measured } = useSize();
  const pits = elements.filter(isPit);
  const buildings = elements.flatMap(({ design }) => (design.type === "building" && design.outline ? [design] : []));
  const corners = buildings.flatMap((building) => building.outline ?? []);
  const [west, east] = extent(
    pits.map((pit) => pit.design.x_m),
    corners.map(([x = 0]) => x),
  );
  const [south, north] = extent(
    pits.map((pit) => pit.design.y_m),
    corners.map(([, y = 0]) => y),
  );
  const scale = Math.min((width - 2 * PADDING) / (east - west), (TALLEST - 2 * PADDING) / (north - south), 40);
  const height = (north - south) * scale + 2 * PADDING + 16;
  const x = (metres: number) => width / 2 + (metres - (west + east) / 2) * scale;
  const y = (metres: number) => PADDING + (north - metres) * scale;
  const room = usualSpacing(pits.map((pit) => pit.design)) * scale;
  const [, bar = 1] = scaleLinear()
    .domain([0, width / scale])
    .ticks(6);
  const labelled = room >= 7 * Math.max(...pits.map((pit) => pit.design.code.length), 4);

  return (
    <div class="drawing plan" ref={measured}>
      {scale > 0 && (
        <svg width={width} height={height} aria-label={t("План объекта", "Site plan")}>
          {buildings.map((building) => (
            <Outline key={building.code} building={building} x={x} y={y} width={width} height={height} />
          ))}
          {pits.map(({ design, summary }) => {
            const size = Math.max(design.top_width_m * scale, Math.min(22, room * 0.6), 5);
            const words = [
              design.code,
              stageName(summary.stage ?? "planned"),
              summary.worst && severityName(summary.worst),
            ];
            return (
              <a key={design.code} href={linkTo?.(design.code)} aria-label={words.filter(Boolean).join(", ")}>
                <g transform={`translate(${x(design.x_m)} ${y(design.y_m)})`}>
                  <title>{words.filter(Boolean).join(", ")}</title>
                  <circle class="reach" r={Math.max(size / 2, Math.min(24, room / 2))} />
                  <PitMark stage={summary.stage} worst={summary.worst} size={size} />
                  {labelled && (
                    <text y={design.twin_of ? -size / 2 - 5 : size / 2 + 14} text-anchor="middle">
                      {design.code}
                    </text>
                  )}
                </g>
              </a>
            );
          })}
          <g class="scale-bar" transform={`translate(12 ${height - 10})`}>
            <path d={`M0-5v5h${bar * scale}v-5`} />
            <text x={bar * scale + 6}>
              {spell(bar)} {t("м", "m")}
            </text>
          </g>
        </svg>
      )}
    </div>
  );
}

export function PlanLegend() {
  return (
    <ul class="legend">
      {["planned", "tamping", "ready", "concreted"].map((stage) => (
        <li key={stage}>
          <PitIcon stage={stage} /> {stage === "tamping" ? t("В работе", "Under way") : stageName(stage)}
        </li>
      ))}
      {(["warning", "deviation"] as const).map((worst) => (
        <li key={worst}>
          <PitIcon stage={null} worst={worst} /> {severityName(worst)}
        </li>
      ))}
    </ul>
  );
}

type Projection = (metres: number) => number;

function Outline(props: { building: Building; x: Projection; y: Projection; width: number; height: number }) {
  const { building, width, height } = props;
  const points = (building.outline ?? []).map(([x = 0, y = 0]) => [props.x(x), props.y(y)] as const);
  const shown = points.map(([x, y]) => [Math.min(Math.max(x, 0), width), Math.min(Math.max(y, 0), height)] as const);
  const sides = shown.slice(1).map((end, index) => [shown[index] ?? end, end]);
  // An area is named in its middle, and a line along its longest stretch.
  const [box = boxOf(shown)] = (building.open_line ? sides.map(boxOf) : []).sort((a, b) => b.length - a.length);
  const middle = `translate(${box.x} ${box.y}) rotate(${box.upright ? -90 : 0})`;
  return (
    <g class={`building ${building.new ? "new" : building.open_line ? "line" : "standing"}`}>
      <path d={`M${points.join(" ")}${building.open_line ? "" : "z"}`} />
      {!building.new && (
        <text transform={middle} y={building.open_line ? -7 : 4} text-anchor="middle">
          {building.code}
        </text>
      )}
    </g>
  );
}

function boxOf(points: (readonly [number, number])[]) {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const length = Math.hypot(right - left, bottom - top);
  return { x: (left + right) / 2, y: (top + bottom) / 2, length, upright: bottom - top > right - left };
}

function extent(ofPits: number[], ofBuildings: number[]): [number, number] {
  const core = ofPits.length ? ofPits : [0];
  const [low, high] = [Math.min(...core), Math.max(...core)];
  const near = ofBuildings.map((at) => Math.min(Math.max(at, low - SURROUNDINGS_M), high + SURROUNDINGS_M));
  return [Math.min(low, ...near) - 1, Math.max(high, ...near) + 1];
}

/** The median distance to the nearest neighbour, from a sample of the pits. */
function usualSpacing(pits: Pit[]): number {
  const sample = pits.filter((_, index) => index % Math.ceil(pits.length / 40) === 0);
  const nearest = sample.map((pit) =>
    Math.min(...pits.map((other) => (other === pit ? Infinity : Math.hypot(other.x_m - pit.x_m, other.y_m - pit.y_m)))),
  );
  return nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 2)] ?? Infinity;
}
