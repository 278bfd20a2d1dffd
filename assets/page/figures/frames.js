// The plots' frames. Equal scales depend on a plot's shape, which only the browser knows.
import {frameSize, onFrameResize, plotModel} from "levyviz/bokeh-internals.js"
import {onReply} from "levyviz/connection/requests.js"
import {withEqualScales} from "levyviz/figures/limits.js"
import {state} from "levyviz/shell/display.js"
import {byId, setAttribute} from "levyviz/shell/dom.js"

const NOTICE_MS = 2200
const UNNOTICED_CHANGE = 0.1 // Of the length that a pixel stands for.
const watchedCards = new Set()
const lastFrames = []

function fitFrame(index) {
  const card = state.cards[index]
  const plot = plotModel(index)
  if (!card?.limits || !plot) return
  if (!watchedCards.has(index)) {
    watchedCards.add(index)
    onFrameResize(index, () => fitFrame(index))
  }
  const size = frameSize(index)
  const [x, y] = card.equal && size ? withEqualScales(card.limits, size) : card.limits
  plot.x_range.setv({start: x[0], end: x[1]})
  plot.y_range.setv({start: y[0], end: y[1]})
}

// The length that a pixel stands for, in a plot with equal scales.
function pixelLength(index) {
  const {start, end} = plotModel(index).x_range
  return (end - start) / (frameSize(index)?.[0] ?? 1)
}

// A steady frame may jump under a slider. Without a notice, that would look like a jump of the marks.
function noticeNewScale(card, index) {
  const {seed, i, j, drawn} = state.values
  const last = lastFrames[index]
  const now = {
    picture: String([card.name, state.place, seed, i, j, drawn]),
    frame: card.frame,
    pixel: card.equal && plotModel(index) ? pixelLength(index) : null,
  }
  lastFrames[index] = now
  if (last?.picture !== now.picture || !last.frame || !now.frame || last.frame === now.frame) return
  if (Math.abs(now.pixel / last.pixel - 1) < UNNOTICED_CHANGE) return
  const notice = byId(`card-${index}`).querySelector(".rescaled")
  notice.animate({opacity: [1, 1, 1, 0]}, NOTICE_MS)
}

onReply(() => {
  for (const [index, card] of state.cards.entries()) {
    fitFrame(index)
    setAttribute(byId(`card-${index}`).querySelector(".unzoom"), "hidden", card.zoomed ? null : "")
    if (!card.waiting) noticeNewScale(card, index)
  }
})
