// Progress stays in this browser: the steps done, by lesson, and the last place. Without storage it lasts for the visit.
import {all, byId, setAttribute} from "levyviz/shell/dom.js"

const PROGRESS_KEY = "levyviz-progress"
let progress = {done: [], last: null},
  notedPlace = null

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

function showProgress() {
  const done = new Set(progress.done)
  for (const button of all(".steps button")) {
    const isDone = done.has(button.dataset.value)
    button.classList.toggle("done", isDone)
    setAttribute(button, "aria-label", `Step ${button.textContent}: ${button.title}${isDone ? ", done" : ""}`)
  }
  const steps = all(".course .steps button"),
    at = steps.findIndex((step) => step.dataset.value === progress.last)
  const next = at < 0 ? null : steps[at + done.has(progress.last)]
  byId("resume").hidden = !next
  byId("forget").hidden = !progress.last
  if (!next) return
  byId("resume").dataset.value = next.dataset.value
  byId("resume").textContent = `Continue: ${next.title}`
}

function noteProgress() {
  const current = document.querySelector("#lesson .steps [aria-current]")
  if (current && current !== notedPlace) {
    // The panel is new.
    notedPlace = current
    loadProgress() // Another tab may have added to it.
    progress.last = current.dataset.value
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

loadProgress()
showProgress()
noteProgress()
new MutationObserver(noteProgress).observe(byId("lesson"), {childList: true})
