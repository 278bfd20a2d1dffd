// Every use of BokehJS that its documentation does not promise. A new version of Bokeh may break these, so the page
// checks them when it starts. The other scripts use only this module and the public properties of Bokeh's models.

// Each entry names what the page relies on, and tests that it is there.
const NEEDED_AT_START = {
  "Bokeh.require": () => ndarray(new Int8Array(2), "int8", [1, 2]).shape.length === 2,
  "Bokeh.index.find_one": () => Bokeh.index.find_one,
  "Document.apply_json_patch": () => bokehDocument().apply_json_patch,
  "Document.on_message": () => bokehDocument().on_message,
  "TickFormatter.doFormat": () => Bokeh.Models.BasicTickFormatter.prototype.doFormat,
  "Property.is_unset": () => "is_unset" in slotModel(0).properties.children,
  'a WebSocket with the protocol "bokeh"': () => socket,
}
const NEEDED_OF_A_PLOT = {
  "PlotView.frame": (view) => view.frame.x_scale.invert && view.frame.y_scale.compute && view.frame.bbox.contains,
  "PlotView.canvas_view": (view) => view.canvas_view.primary.canvas,
}

function missing(needs, subject) {
  const isThere = (test) => {
    try {
      return Boolean(test(subject))
    } catch {
      return false
    }
  }
  return Object.keys(needs).filter((name) => !isThere(needs[name]))
}

const faultListeners = []

// The listener gets a sentence that names the version of Bokeh, and what that version lacks.
export const onIncompatibleBokeh = (listener) => faultListeners.push(listener)

function report(names) {
  if (!names.length) return
  for (const listener of faultListeners) listener(`Bokeh ${Bokeh.version} lacks ${names.join(", ")}.`)
}

// The connection

export const PlainSocket = WebSocket
const socketListeners = []
let socket = null

// Bokeh reports neither a socket that fails to open nor one that falls silent. So the page has to see the socket.
window.WebSocket = class extends PlainSocket {
  constructor(url, protocols) {
    super(url, protocols)
    if (socket || protocols?.[0] !== "bokeh") return
    socket = Object.assign(this, {protocols})
    for (const listener of socketListeners) listener(socket)
  }
}

// The listener gets Bokeh's websocket as soon as it is made. The socket's `protocols` hold the session's token.
export function onSocket(listener) {
  if (socket) listener(socket)
  else socketListeners.push(listener)
}

const bokehDocument = () => window.Bokeh?.documents?.[0]
const LOOK_AGAIN_MS = 10

// Bokeh's own event comes only after it has laid out the page. By then the first reply could already be here.
export async function documentArrives() {
  while (!bokehDocument()) await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS))
  report(missing(NEEDED_AT_START))
  return bokehDocument()
}

// The listener gets the bytes of each message of this kind that levyviz/dashboard/channel.py sends.
export const onMessage = (kind, listener) => bokehDocument().on_message(kind, listener)

// The plots. `index` is the number of a plot's card, from 0.

const slotModel = (index) => bokehDocument()?.get_model_by_name(`slot-${index}`)
export const plotModel = (index) => slotModel(index)?.children[0]
const plotView = (index) => plotModel(index) && Bokeh.index.find_one(plotModel(index))

// Makes a plot from Bokeh's JSON, by a hand-built patch event, as if the server had sent it. The plot exists only in
// the browser. It waits in its slot's tags, where it is not drawn, until `mountPlot`.
export function buildPlot(index, json) {
  const withOwnId = (key, value) => (key === "id" ? `${value}-${index}` : value)
  const tags = [JSON.parse(json, withOwnId)]
  const change = {kind: "ModelChanged", model: {id: slotModel(index).id}, attr: "tags", new: tags}
  bokehDocument().apply_json_patch({events: [change]})
  return slotModel(index).tags[0]
}

// Puts the plot on the page. Set its scales first: Bokeh misses a change of scale while it sets up the plot's view.
export function mountPlot(index, plot) {
  slotModel(index).setv({children: [plot]}, {sync: false})
  onFrameResize(index, () => plotView(index) && report(missing(NEEDED_OF_A_PLOT, plotView(index))))
}

// An array with a shape, which Bokeh needs for an image.
export const ndarray = (values, dtype, shape) => Bokeh.require("core/util/ndarray").ndarray(values, {dtype, shape})

// `labelsOf` turns a list of ticks into their labels. Bokeh's public way, CustomJSTickFormatter, needs `eval`.
export function formatTicksWith(formatter, labelsOf) {
  formatter.doFormat = labelsOf
}

const FRAME_SIZES = ["inner_width", "inner_height"]

// The width and the height of the area inside the axes, in pixels. Null until Bokeh has laid out the plot.
export function frameSize(index) {
  const plot = plotModel(index)
  const sizes = FRAME_SIZES.map((name) => (plot.properties[name].is_unset ? 0 : plot[name]))
  return sizes.every(Boolean) ? sizes : null
}

export function onFrameResize(index, listener) {
  for (const name of FRAME_SIZES) plotModel(index).properties[name].change.connect(listener)
}

// Converts between a plot's data and its pixels, which count from the plot's top left corner. Points are [x, y].
// It is null until the plot is on the page. Ask again for each event, since the axes may have changed.
export function frameOf(index) {
  const view = plotView(index)
  if (!view) return null
  const {x_scale, y_scale, bbox} = view.frame
  return {
    toPixels: ([x, y]) => [x_scale.compute(x), y_scale.compute(y)],
    toData: ([x, y]) => [x_scale.invert(x), y_scale.invert(y)],
    contains: ([x, y]) => bbox.contains(x, y), // Whether these pixels lie inside the axes.
    pixelsOf({clientX, clientY}) {
      const {left, top} = view.el.getBoundingClientRect()
      return [clientX - left, clientY - top]
    },
  }
}

// The canvas element that shows the plot.
export const paintedCanvas = (index) => plotView(index)?.canvas_view.primary.canvas
