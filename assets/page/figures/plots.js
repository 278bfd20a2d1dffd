// Builds each plot from a blank one that the server sends, and writes its axes and its data.
// The plots exist only in the browser. levyviz/dashboard/picture.py makes their parts.
import {onReply} from "levyviz/connection/requests.js"
import {readTable, readText} from "levyviz/connection/unpack.js"

export const slotModel = (index) => window.Bokeh?.documents?.[0]?.get_model_by_name(`slot-${index}`)
const shownParts = []
let plotsBuilt = 0

function build(index, blank) {
  const copy = ++plotsBuilt // Several plots may come from one blank, and each model needs an id of its own.
  const plot = JSON.parse(readText(blank), (key, value) => (key === "id" ? `${value}-${copy}` : value))
  const change = {kind: "ModelChanged", model: {id: slotModel(index).id}, attr: "children", new: [plot]}
  Bokeh.documents[0].apply_json_patch({events: [change]})
}

// Takes what `axes_of` in picture.py gives. frames.js sets the ranges.
function setAxes(plot, {labels, tick_labels, ticks, hover}) {
  for (const [at, axis] of [plot.below[0], plot.left[0]].entries()) {
    axis.axis_label = labels[at]
    axis.formatter.args = {names: tick_labels[at]}
    const Ticker = ticks[at].length ? Bokeh.Models.FixedTicker : Bokeh.Models.BasicTicker
    const properties = ticks[at].length ? {ticks: ticks[at]} : {desired_num_ticks: 5, num_minor_ticks: 0}
    if (axis.ticker.constructor === Ticker) axis.ticker.setv(properties)
    else axis.ticker = plot.center[at].ticker = new Ticker({...properties, syncable: false})
  }
  plot.toolbar.tools.find((tool) => tool.name === "lines hover").mode = hover
}

onReply(({plots}) => {
  for (const [index, parts] of Object.entries(plots)) {
    const before = shownParts[index]?.blank === parts.blank ? shownParts[index] : null
    if (!before) build(index, parts.blank)
    const plot = slotModel(index).children[0]
    if (parts.axes !== before?.axes) setAxes(plot, JSON.parse(readText(parts.axes)))
    for (const {name, data_source} of plot.renderers) {
      if (parts.tables[name] !== before?.tables[name])
        data_source.setv({data: readTable(parts.tables[name])}, {check_eq: false})
    }
    shownParts[index] = parts
  }
})
