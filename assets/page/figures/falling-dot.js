// The newest path's area falls into the histogram.
import {frameOf} from "levyviz/bokeh-internals.js"
import {onReply} from "levyviz/connection/requests.js"
import {tablesOf} from "levyviz/figures/plots.js"
import {state} from "levyviz/shell/display.js"
import {byId} from "levyviz/shell/dom.js"

const FALL_MS = 450

let drawnBefore = state.values.drawn
onReply(({state: {cards, values}}) => {
  const index = cards.findIndex((card) => card.name === "histogram")
  if (index < 0 || cards[index].waiting || values.drawn === drawnBefore) return
  drawnBefore = values.drawn
  if (!matchMedia("(prefers-reduced-motion)").matches) requestAnimationFrame(() => fall(index))
})

function fall(index) {
  const frame = frameOf(index)
  if (!frame) return
  const {dots} = tablesOf(index)
  const newest = dots.name.indexOf("Newest path")
  if (newest < 0) return
  const [left, top] = frame.toPixels([dots.x[newest], dots.y[newest]])
  const ball = byId(`card-${index}`).querySelector(".plot").appendChild(document.createElement("i"))
  ball.className = "ball"
  ball.style.left = `${left}px`
  const path = {top: ["0px", `${top}px`]}
  ball.animate(path, {duration: FALL_MS, easing: "ease-in"}).finished.then(() => ball.remove())
}
