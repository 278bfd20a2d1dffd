// What phone.css cannot do by itself. On a phone the whole page scrolls, and bars stay at its lower edge.
import {byId, root} from "levyviz/shell/dom.js"

const phone = matchMedia("screen and (max-width: 760px)") // As in phone.css.
export const isPhone = () => phone.matches

// The share of the screen above a revealed explanation. The end of the picture and the question stand there.
const SHARE_ABOVE_EXPLANATION = 0.65

// A new step starts at its picture. After the reveal, as much of the picture shows as leaves room for the verdict.
export function scrollToStep() {
  const explanation = byId("explanation")
  if (!explanation) return scrollTo(0, 0)
  const toPicture = byId("title-0").getBoundingClientRect().top
  if (root.classList.contains("following")) return scrollBy(0, toPicture) // The class bar shows the verdict.
  const toVerdict = explanation.getBoundingClientRect().top - SHARE_ABOVE_EXPLANATION * innerHeight
  scrollBy(0, Math.max(toPicture, toVerdict))
}

// The sliders and a lesson's buttons stand on top of the class bar, whose height changes with the votes.
const classBar = byId("class")
if (classBar) {
  const noteHeight = () => root.style.setProperty("--class-bar-height", `${classBar.offsetHeight}px`)
  new ResizeObserver(noteHeight).observe(classBar)
}
