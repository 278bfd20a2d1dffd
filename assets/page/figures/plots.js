// Writes the server's pictures into the plots. levyviz/dashboard/picture.py makes a picture's parts.
// A card builds one plot and keeps it, whatever figure it shows. Bokeh 3.9 never frees a plot that was replaced.
import {buildPlot, formatTicksWith, mountPlot, plotModel} from "levyviz/bokeh-internals.js"
import {onReply} from "levyviz/connection/requests.js"
import {readTable, readText} from "levyviz/connection/unpack.js"
import {tickLabel} from "levyviz/figures/numbers.js"

// For each card, what it keeps beside its plot: the scales and tickers of its two axes, and what it shows now.
const cards = []

const axesOf = (plot) => [plot.below[0], plot.left[0]]
const gridsOf = (plot) => plot.center.slice(0, 2)

// The columns of each of the plot's tables, by the table's name. levyviz/plots/columns.py lists them.
export const tablesOf = (index) =>
  Object.fromEntries(plotModel(index).renderers.map(({name, data_source}) => [name, data_source.data]))

// Whether each of the plot's curves is the graph of a function.
export const showsGraphs = (index) => cards[index].graphs

function build(index, blank) {
  const plot = buildPlot(index, readText(blank))
  const choices = axesOf(plot).map(({formatter, ticker}) => {
    // The formatter's tags hold the figure's own labels, if it has any. A change of the tags repaints the axis.
    formatTicksWith(formatter, (ticks) => ticks.map((tick, at) => formatter.tags[at] ?? tickLabel(tick)))
    return {
      linearScale: new Bokeh.Models.LinearScale({syncable: false}),
      logScale: new Bokeh.Models.LogScale({syncable: false}),
      automaticTicker: ticker,
      fixedTicker: new Bokeh.Models.FixedTicker({syncable: false}),
    }
  })
  return {plot, choices, graphs: false, shown: null}
}

function setStyle({plot}, style) {
  plot.setv(style.plot)
  for (const axis of axesOf(plot)) axis.setv(style.axis)
  for (const grid of gridsOf(plot)) grid.setv(style.grid)
  plot.renderers.find(({name}) => name === "image").glyph.color_mapper.setv(style.colourScale)
}

// It takes what `axes_of` in picture.py gives. frames.js sets the ranges.
function setAxes(card, {labels, log, tick_labels, ticks, graphs}) {
  const {plot, choices} = card
  for (const [at, axis] of axesOf(plot).entries()) {
    const {linearScale, logScale, automaticTicker, fixedTicker} = choices[at]
    plot[at === 0 ? "x_scale" : "y_scale"] = log[at] ? logScale : linearScale
    fixedTicker.ticks = ticks[at]
    axis.ticker = ticks[at].length ? fixedTicker : automaticTicker
    gridsOf(plot)[at].ticker = axis.ticker
    axis.axis_label = labels[at]
    axis.formatter.tags = tick_labels[at]
  }
  card.graphs = graphs
}

function show(card, parts) {
  const before = card.shown
  card.shown = null // If a step below fails, the next picture is written whole.
  if (parts.style !== before?.style) setStyle(card, JSON.parse(readText(parts.style)))
  if (parts.axes !== before?.axes) setAxes(card, JSON.parse(readText(parts.axes)))
  for (const {name, data_source} of card.plot.renderers) {
    if (parts.tables[name] === before?.tables[name]) continue
    data_source.setv({data: readTable(parts.tables[name])}, {check_eq: false})
  }
  card.shown = parts
}

onReply(({plots}) => {
  for (const [index, parts] of Object.entries(plots)) {
    cards[index] ??= build(index, parts.blank)
    show(cards[index], parts)
    if (!plotModel(index)) mountPlot(index, cards[index].plot)
  }
})
