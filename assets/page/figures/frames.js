// The plots' frames. Equal scales depend on a plot's shape, which only the browser knows.
import {onReply} from "levyviz/connection/requests.js"
import {slotModel} from "levyviz/figures/plots.js"
import {state} from "levyviz/shell/display.js"
import {byId, setAttribute} from "levyviz/shell/dom.js"

export const plotModel = (index) => slotModel(index)?.children[0]
export const plotView = (index) => plotModel(index) && Bokeh.index.find_one(plotModel(index))
const watchedPlots = new WeakSet(),
  lastFrames = []

// The length that a pixel stands for.
const pixelSize = (plot) =>
  plot.properties.inner_width.is_unset ? 1 : (plot.x_range.end - plot.x_range.start) / plot.inner_width

function fitFrame(index) {
  const card = state.cards[index],
    plot = plotModel(index)
  if (!card?.limits || !plot) return
  if (!watchedPlots.has(plot)) {
    watchedPlots.add(plot)
    for (const size of [plot.properties.inner_width, plot.properties.inner_height])
      size.change.connect(() => fitFrame(index))
  }
  const pixels = ["inner_width", "inner_height"].map((size) => (plot.properties[size].is_unset ? 0 : plot[size]))
  const units = card.limits.map(([start, end], axis) => Math.abs(end - start) / pixels[axis])
  card.limits.forEach(([start, end], axis) => {
    const extra = card.equal && pixels.every(Boolean) ? ((end - start) * (Math.max(...units) / units[axis] - 1)) / 2 : 0
    plot[axis ? "y_range" : "x_range"].setv({start: start - extra, end: end + extra})
  })
}

onReply(({state: {cards, values}}) =>
  cards.forEach((card, index) => {
    fitFrame(index)
    const element = byId(`card-${index}`),
      last = lastFrames[index]
    setAttribute(element.querySelector(".unzoom"), "hidden", card.zoomed ? null : "")
    if (card.waiting) return
    // A steady frame has jumped under a slider. Unsaid, that would look like a jump of the marks.
    const picture = String([card.name, state.place, values.seed, values.i, values.j, values.drawn])
    const pixel = card.equal && plotModel(index) ? pixelSize(plotModel(index)) : null
    const jumped = last?.frame && card.frame && last.frame !== card.frame && !(Math.abs(pixel / last.pixel - 1) < 0.1)
    if (jumped && last.picture === picture) {
      element.querySelector(".rescaled").animate({opacity: [1, 1, 1, 0]}, 2200)
    }
    lastFrames[index] = {picture, frame: card.frame, pixel}
  }),
)
