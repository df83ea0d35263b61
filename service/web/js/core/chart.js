// Line charts and bars, in one style.

import uPlot from "../../vendor/uplot/uPlot.esm.js";
import { fill, h } from "./dom.js";
import { format, percents } from "./numbers.js";

// Okabe and Ito's colours, which stay apart under colour blindness. Dashes tell the lines apart in grey too.
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];
export const GREY = "#66727d";
const DASHES = [[], [8, 4], [2, 4], [10, 3, 2, 3]];
const FONT = "13px system-ui, sans-serif";

/** The colour and dash of the line numbered `index`. */
export const lineStyle = (index) => ({ colour: COLOURS[index % COLOURS.length], dash: DASHES[index % DASHES.length] });

export function swatch(colour, kind = "line") {
  const element = h("span", { class: `swatch ${kind}` });
  element.style.color = colour;
  return element;
}

/**
 * A figure, and `show` to draw in it:
 *   x, xLabel, yLabel, description (for a screen reader), yMax, yFormat
 *   lines: [{label, values, colour, dash, width, bars}]    band: {label, lower, upper, colour}
 *   range: {label, from, to, colour}    dot: {label, x, y, colour}    ticks: [{label, at, colour, height}]
 */
export function chart(title, height = 260) {
  const canvas = h("div", { class: "plot", role: "img", "aria-label": title });
  const legend = h("ul", { class: "legend" });
  const readout = h("p", { class: "readout screen-only", "aria-hidden": "true" });
  const element = h("figure", {}, h("figcaption", {}, title), canvas, legend, readout);
  canvas.style.minHeight = `${height}px`;
  let plot = null;
  const resize = () => canvas.clientWidth && plot?.setSize({ width: canvas.clientWidth, height });
  new ResizeObserver(() => requestAnimationFrame(resize)).observe(canvas);

  function show(figure) {
    plot?.destroy();
    const { band, lines, range, dot, ticks = [] } = figure;
    const data = [figure.x, ...lines.map((line) => line.values), ...(band ? [band.upper, band.lower] : [])];
    plot = new uPlot({ width: canvas.clientWidth || 480, height, ...options(figure, readout) }, data, canvas);
    canvas.setAttribute("aria-label", `${title}. ${figure.description ?? ""}`);
    const keys = [
      ...lines.map((line) => [line, line.bars ? "block" : line.dash?.length ? "line dashed" : "line"]),
      [band, "area"],
      [range, "area"],
      [dot, "dot"],
      ...ticks.map((tick) => [tick, "tick"]),
    ];
    fill(legend, keys.map(([item, kind]) => item && h("li", {}, swatch(item.colour, kind), item.label)));
  }
  return { element, show };
}

function options(figure, readout) {
  const { band, lines, yMax, yFormat = format } = figure;
  const axis = {
    stroke: "#3d4852",
    font: FONT,
    labelFont: FONT,
    grid: { stroke: "#e8ecef", width: 1 },
    ticks: { show: false },
  };
  const hidden = { width: 0, points: { show: false } };
  const bars = lines.filter((line) => line.bars);
  const half = bars.length ? (figure.x[1] - figure.x[0] || figure.x[0]) / 2 : 0;
  const series = lines.map((line) => ({
    stroke: line.colour,
    pxAlign: Boolean(line.bars),
    width: line.bars ? 0 : (line.width ?? 2),
    dash: line.dash?.map((length) => length * devicePixelRatio),
    points: { show: false },
    ...(line.bars && {
      fill: line.colour,
      paths: uPlot.paths.bars({
        size: [bars.length > 1 ? 0.38 : 0.7, 48],
        align: bars.length > 1 ? 2 * bars.indexOf(line) - 1 : 0,
      }),
    }),
  }));
  // Ages in cycles or km can be long numbers, which need more room than the library leaves.
  const xLabelWidth = 8 * (format(figure.x.at(-1), 2).length + (figure.x.at(-1) < 1 ? 1 : 0));
  return {
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    padding: [12, Math.max(16, xLabelWidth / 2), 0, 0],
    scales: {
      x: { time: false, range: (_, min, max) => [half ? min - half : 0, max + half] },
      y: { range: (_, __, max) => [0, yMax ?? (max > 0 ? 1.05 * max : 1)] },
    },
    axes: [
      {
        ...axis,
        label: figure.xLabel,
        size: 30,
        labelSize: 22,
        space: Math.max(50, xLabelWidth + 16),
        values: (_, values) => values.map((value) => format(value, 6)),
      },
      {
        ...axis,
        label: figure.yLabel,
        labelSize: 22,
        size: (_, labels) => 14 + 7.5 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
        values: (_, values) => values.map((value) => yFormat(value)),
      },
    ],
    series: [{}, ...series, ...(band ? [hidden, hidden] : [])],
    bands: band ? [{ series: [lines.length + 1, lines.length + 2], fill: `${band.colour}2e` }] : [],
    hooks: {
      drawAxes: [(plot) => drawRange(plot, figure)],
      draw: [(plot) => drawMarks(plot, figure)],
      setCursor: [({ cursor: { idx } }) => {
        const values = idx == null ? [] : lines.slice(0, 4).map((line) => `${line.label} ${yFormat(line.values[idx])}`);
        readout.textContent = idx == null ? "" : `At ${format(figure.x[idx])}: ${values.join(", ")}`;
      }],
    },
  };
}

function drawRange(plot, { range }) {
  if (!range) return;
  const [left, right] = [range.from, Math.min(range.to ?? Infinity, plot.scales.x.max)].map((x) =>
    plot.valToPos(x, "x", true)
  );
  plot.ctx.save();
  plot.ctx.fillStyle = `${range.colour}2e`;
  plot.ctx.fillRect(left, plot.bbox.top, Math.max(right - left, 2), plot.bbox.height);
  plot.ctx.restore();
}

function drawMarks(plot, { dot, ticks = [] }) {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  ctx.save();
  for (const { at, colour, height } of ticks) {
    ctx.fillStyle = colour;
    const places = new Set(
      at.filter((x) => x <= plot.scales.x.max).map((x) => Math.round(plot.valToPos(x, "x", true))),
    );
    for (const x of places) ctx.fillRect(x - pixel, bbox.top + bbox.height, 2 * pixel, -height * pixel);
  }
  if (dot) {
    ctx.fillStyle = dot.colour;
    ctx.beginPath();
    ctx.arc(plot.valToPos(dot.x, "x", true), plot.valToPos(dot.y, "y", true), 5.5 * pixel, 0, 2 * Math.PI);
    ctx.fill();
  }
  ctx.restore();
}

/** Shares of one whole as labelled bars, from `{label, share, colour, note}`. */
export function shareBars(items) {
  const shares = items.map((item) => item.share);
  const [most, spoken] = [Math.max(...shares, 1e-9), percents(shares)];
  return h(
    "ul",
    { class: "shares" },
    items.map(({ label, share, colour = COLOURS[0], note }, index) => {
      const bar = h("span", { class: "bar" });
      Object.assign(bar.style, { width: `${(100 * share) / most}%`, background: colour });
      return h(
        "li",
        {},
        h("span", {}, label),
        h("span", { class: "track" }, bar),
        h("span", { class: "numeric" }, spoken[index], note && h("small", {}, ` ${note}`)),
      );
    }),
  );
}
