// The newest path's area falls into the histogram.
import {onReply} from "levyviz/connection/requests.js"
import {plotView} from "levyviz/figures/frames.js"
import {state} from "levyviz/shell/display.js"
import {byId} from "levyviz/shell/dom.js"

let drawnBefore = state.values.drawn
onReply(({state: {cards, values}}) => {
  const index = cards.findIndex((card) => card.name === "histogram")
  if (index < 0 || cards[index].waiting || values.drawn === drawnBefore) return
  drawnBefore = values.drawn
  if (!matchMedia("(prefers-reduced-motion)").matches) requestAnimationFrame(() => fall(index))
})

function fall(index) {
  const view = plotView(index)
  const dots = view?.model.renderers.find((renderer) => renderer.name === "dots").data_source.data
  const newest = dots?.name.indexOf("Newest path") ?? -1
  if (newest < 0) return
  const ball = byId(`card-${index}`).querySelector(".plot").appendChild(document.createElement("i"))
  ball.className = "ball"
  ball.style.left = `${view.frame.x_scale.compute(dots.x[newest])}px`
  const path = {top: ["0px", `${view.frame.y_scale.compute(dots.y[newest])}px`]}
  ball.animate(path, {duration: 450, easing: "ease-in"}).finished.then(() => ball.remove())
}
