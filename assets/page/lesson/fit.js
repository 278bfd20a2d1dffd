// Nobody scrolls with a presenter's remote, so on a projector a step must fit its panel.
// After the reveal, the step's introduction gives way first. Then the prose shrinks, but never the question.
// On other screens the introduction stays, and the text shrinks only a little before it scrolls.
import {byId, root} from "levyviz/shell/dom.js"

const SCREEN_SCALES = [0.95, 0.9]
const PROJECTOR_SCALES = [...SCREEN_SCALES, 0.85, 0.8, 0.75]
const panel = byId("lesson")

function fit() {
  const text = panel.querySelector(".text")
  if (!text) return
  text.classList.remove("without-intro")
  text.style.removeProperty("--prose-scale")
  const isProjector = root.classList.contains("projector")
  const overflows = () => text.scrollHeight > text.clientHeight
  if (isProjector && overflows() && byId("explanation")) text.classList.add("without-intro")
  for (const scale of isProjector ? PROJECTOR_SCALES : SCREEN_SCALES) {
    if (overflows()) text.style.setProperty("--prose-scale", scale)
  }
}

new MutationObserver(fit).observe(panel, {childList: true})
new ResizeObserver(fit).observe(panel)
document.fonts.addEventListener("loadingdone", fit)
