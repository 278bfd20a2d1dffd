// Progress stays in this browser: the steps done, by lesson, and the last place. Without storage it lasts for the visit.
import {all, byId, setAttribute} from "levyviz/shell/dom.js"

const PROGRESS_KEY = "levyviz-progress"
let progress = {done: [], last: null}
let notedButton = null

function loadProgress() {
  try {
    const stored = JSON.parse(localStorage.getItem(PROGRESS_KEY))
    progress = Array.isArray(stored?.done) ? stored : {done: [], last: null}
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
  const skipsOptional = progress.track !== "all" && !steps[at].matches(".more")
  return steps.slice(at + 1).find((step) => !(skipsOptional && step.matches(".more")))
}

function showProgress() {
  const done = new Set(progress.done)
  for (const button of all(".steps button")) {
    const isDone = done.has(button.dataset.step)
    button.classList.toggle("done", isDone)
    const remarks = `${button.matches(".more") ? ", optional" : ""}${isDone ? ", done" : ""}`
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
    if (document.querySelector("#lesson [data-done]")) progress.done = [...new Set([...progress.done, progress.last])]
    saveProgress()
    showProgress()
  }
}

byId("forget").addEventListener("click", () => {
  progress = {done: [], last: null}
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
