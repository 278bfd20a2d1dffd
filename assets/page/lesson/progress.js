// Progress stays in this browser: the steps done, whether each was answered rightly, and the last place.
// Without storage, progress lasts for the visit.
import {all, byId, setAttribute} from "levyviz/shell/dom.js"

const PROGRESS_KEY = "levyviz-progress"
const VERDICTS = {right: ", answered rightly", wrong: ", answered wrongly"}
const noProgress = () => ({done: [], verdicts: {}, last: null})
let progress = noProgress()
let notedButton = null

function loadProgress() {
  try {
    const stored = JSON.parse(localStorage.getItem(PROGRESS_KEY))
    progress = Array.isArray(stored?.done) ? {...noProgress(), ...stored} : noProgress()
  } catch {
    /* Storage is switched off, or holds something else. */
  }
}

function saveProgress() {
  try {
    localStorage.setItem(PROGRESS_KEY, JSON.stringify(progress))
  } catch {
    /* Storage is switched off or full. */
  }
}

// The menu's button for the last step, or if that is done, for the step that Next would open.
function stepToContinueAt(done) {
  const steps = all(".course .steps button")
  const at = steps.findIndex((step) => step.dataset.step === progress.last)
  if (at < 0 || !done.has(progress.last)) return steps[at]
  const ahead = steps.slice(at + 1)
  if (progress.track === "lecture") return ahead.find((step) => step.matches("[data-lecture]"))
  if (progress.track === "all" || steps[at].matches(".more")) return ahead[0]
  return ahead.find((step) => !step.matches(".more"))
}

function showProgress() {
  const done = new Set(progress.done)
  for (const button of all(".steps button")) {
    const isDone = done.has(button.dataset.step)
    button.classList.toggle("done", isDone)
    const verdict = progress.verdicts?.[button.dataset.step]
    button.classList.toggle("right", verdict === "right")
    button.classList.toggle("wrong", verdict === "wrong")
    const optional = button.matches(".more") ? ", optional" : ""
    const remarks = optional + (VERDICTS[verdict] ?? (isDone ? ", done" : ""))
    setAttribute(button, "aria-label", `Step ${button.textContent}: ${button.title}${remarks}`)
  }
  const next = stepToContinueAt(done)
  byId("resume").hidden = !next
  byId("forget").hidden = !progress.last
  if (!next) return
  byId("resume").dataset.value = `${next.dataset.step}&track=${progress.track ?? "short"}`
  byId("resume").textContent = `Continue: ${next.title}`
}

function noteProgress() {
  const current = document.querySelector("#lesson .steps [aria-current]")
  if (current && current !== notedButton) {
    // The panel is new.
    notedButton = current
    loadProgress() // Another tab may have added to it.
    progress.last = current.dataset.step
    progress.track = new URLSearchParams(current.dataset.value).get("track")
    const outcome = document.querySelector("#lesson [data-done]")?.dataset.done
    if (outcome) progress.done = [...new Set([...progress.done, progress.last])]
    if (outcome in VERDICTS) progress.verdicts = {...progress.verdicts, [progress.last]: outcome}
    saveProgress()
    showProgress()
  }
}

byId("forget").addEventListener("click", () => {
  progress = noProgress()
  saveProgress()
  showProgress()
})

// The first screen's invitation starts the short course, or goes on where this browser left off.
byId("intro").addEventListener("click", ({target}) => {
  if (target.id === "invitation") byId(byId("resume").hidden ? "start-short" : "resume").click()
})

loadProgress()
showProgress()
noteProgress()
new MutationObserver(noteProgress).observe(byId("lesson"), {childList: true})
