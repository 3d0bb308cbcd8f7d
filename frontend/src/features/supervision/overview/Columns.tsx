import { scaleLinear } from "d3-scale";
import { t } from "../../../base/language/language";
import { useDrawnLinks } from "../../../widgets/plan/useDrawnLinks";
import type { Member, Tally } from "./tallies";
import { useView } from "./view";

const HEIGHT = 190;
const TOP = 40;
const BASE = HEIGHT - 24;
const TONES: Member["tone"][] = [undefined, "beyond", "early"];

interface Props {
  name: string;
  width: number;
  columns: Tally[];
  /** Places are counted in columns from the left edge. */
  ticks: [place: number, label: string][];
  limits?: [place: number, label: string][];
}

/** How many elements fall in each column. A column leads to them. */
export function Columns({ name, width, columns, ticks, limits = [] }: Props) {
  const { link } = useView();
  const follow = useDrawnLinks();
  const x = scaleLinear([0, columns.length], [0, width]);
  const tall = scaleLinear([0, Math.max(1, ...columns.map(({ members }) => members.length))], [0, BASE - TOP]);
  return (
    <svg class="columns" width={width} height={HEIGHT} aria-label={name}>
      {columns.map(({ key, title, members }, index) => {
        if (!members.length) return null;
        const counts = TONES.map((tone) => members.filter((member) => member.tone === tone).length);
        return (
          <a
            key={key}
            href={link({ show: key })}
            onClick={follow}
            aria-label={`${title}; ${t("всего", "in all")} ${members.length}`}
          >
            <rect class="reach" x={x(index)} width={x(1)} height={BASE} />
            {counts.map((count, layer) => (
              <rect
                key={TONES[layer] ?? "within"}
                class={TONES[layer] ?? "within"}
                x={x(index) + 3}
                width={x(1) - 6}
                y={BASE - tall(counts.slice(0, layer + 1).reduce((a, b) => a + b))}
                height={tall(count)}
              />
            ))}
            <text class="total" x={x(index + 0.5)} y={BASE - tall(members.length) - 5} text-anchor="middle">
              {members.length}
            </text>
          </a>
        );
      })}
      <path class="axis" d={`M0 ${BASE}h${width}`} />
      {ticks.map(([place, label]) => (
        <text key={place} x={x(place)} y={HEIGHT - 6} text-anchor="middle">
          {label}
        </text>
      ))}
      {limits.map(([place, label]) => (
        <g key={place} class="bound" transform={`translate(${x(place)})`}>
          <path d={`M0 18V${BASE + 4}`} />
          <text y={12} text-anchor="middle">
            {label}
          </text>
        </g>
      ))}
    </svg>
  );
}
