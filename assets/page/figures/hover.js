// Shows the data under the pointer, with one row for each series. A finger gets it with a tap.
import {frameOf} from "levyviz/bokeh-internals.js"
import {onReply} from "levyviz/connection/requests.js"
import {showsGraphs, tablesOf} from "levyviz/figures/plots.js"
import {readingsAt} from "levyviz/figures/readings.js"
import {all, root} from "levyviz/shell/dom.js"

const GAP_PX = 14 // Between the pointer and the box.
const box = Object.assign(document.createElement("div"), {id: "readout", role: "tooltip", hidden: true})
document.body.append(box)
let pointing = null // The card's number, and the last pointer event over its plot.

function currentReadings() {
  const frame = pointing && frameOf(pointing.index)
  if (!frame) return []
  const pointer = frame.pixelsOf(pointing.event)
  if (!frame.contains(pointer)) return []
  return readingsAt(pointer, tablesOf(pointing.index), frame, showsGraphs(pointing.index))
}

function rowOf({name, text}) {
  const row = document.createElement("div")
  const label = Object.assign(document.createElement("b"), {textContent: name})
  row.append(label, text && `: ${text}`)
  return row
}

// The box goes beside the pointer, on the side that has room, and stays inside the window.
function place({clientX, clientY}) {
  box.style.left = "0" // The box is then measured at its full width.
  const {offsetWidth: width, offsetHeight: height} = box
  const fitsOnTheRight = clientX + GAP_PX + width <= root.clientWidth
  const left = fitsOnTheRight ? clientX + GAP_PX : clientX - GAP_PX - width
  const above = clientY - GAP_PX - height
  box.style.left = `${Math.max(left, 0)}px`
  box.style.top = `${above >= 0 ? above : clientY + GAP_PX}px`
}

function update() {
  const readings = currentReadings()
  box.hidden = !readings.length
  box.replaceChildren(...readings.map(rowOf))
  if (readings.length) place(pointing.event)
}

function hide() {
  pointing = null
  update()
}

all(".plot .canvas").forEach((canvas, index) => {
  const point = (event) => {
    pointing = {index, event}
    update()
  }
  canvas.addEventListener("pointermove", (event) => (event.buttons ? hide() : point(event)))
  canvas.addEventListener("pointerup", point)
  canvas.addEventListener("pointerleave", ({pointerType}) => pointerType !== "touch" && hide())
})
for (const type of ["pointerdown", "scroll"]) addEventListener(type, hide, {capture: true, passive: true})
addEventListener("keydown", ({key}) => key === "Escape" && hide())

// A finger's readout belongs to the picture that was tapped. A mouse is still there, and reads the new picture.
onReply(({plots}) => {
  if (!pointing || !Object.keys(plots).length) return
  if (pointing.event.pointerType === "touch") hide()
  else requestAnimationFrame(update)
})
