// Nobody scrolls with a presenter's remote, so on a projector a step must fit its panel.
// After the reveal, the step's introduction gives way first. Then the prose shrinks, but never the question.
import {byId, root} from "levyviz/shell/dom.js"

const PROSE_SCALES = [0.95, 0.9, 0.85, 0.8, 0.75]
const panel = byId("lesson")

function fit() {
  const text = panel.querySelector(".text")
  if (!text) return
  text.classList.remove("without-intro")
  text.style.removeProperty("--prose-scale")
  if (!root.classList.contains("projector")) return
  const overflows = () => text.scrollHeight > text.clientHeight
  if (overflows() && byId("explanation")) text.classList.add("without-intro")
  for (const scale of PROSE_SCALES) {
    if (overflows()) text.style.setProperty("--prose-scale", scale)
  }
}

new MutationObserver(fit).observe(panel, {childList: true})
new ResizeObserver(fit).observe(panel)
document.fonts.addEventListener("loadingdone", fit)
