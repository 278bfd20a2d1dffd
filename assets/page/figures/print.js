// Bokeh cannot redraw while a print is laid out. So each plot is printed as a still copy, which scales like a picture.
import {paintedCanvas} from "levyviz/bokeh-internals.js"
import {all} from "levyviz/shell/dom.js"

function removeCopies() {
  for (const copy of all(".print-copy")) copy.remove()
}

addEventListener("beforeprint", () => {
  removeCopies()
  all(".plot").forEach((element, index) => {
    const painted = paintedCanvas(index)
    if (!painted?.width || !painted.height) return
    const copy = document.createElement("canvas")
    copy.className = "print-copy"
    copy.width = painted.width
    copy.height = painted.height
    copy.getContext("2d").drawImage(painted, -1, 0) // Without its first column: see cards.css.
    element.append(copy)
  })
})
addEventListener("afterprint", removeCopies)
