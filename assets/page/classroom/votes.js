// A student's vote. It is kept until the server has answered it, and sent again after a reconnection.
import {tabStore} from "levyviz/classroom/storage.js"
import {onReply, send} from "levyviz/connection/requests.js"
import {state} from "levyviz/shell/display.js"
import {all, byId, setAttribute} from "levyviz/shell/dom.js"

let pending = "" // The query of the vote's request: its lesson, step, option and round.

function setPending(query, refusal = "") {
  pending = tabStore.set("vote", query)
  byId("vote-note").textContent = query ? "Your vote is not counted yet. Sending…" : refusal
  byId("vote-note").className = query ? "sending" : "fault"
  markOptions()
  if (query) send("go", query)
}

function markOptions() {
  const pendingOption = new URLSearchParams(pending).get("guess")
  for (const button of all("button.option, #class-tally button")) {
    const chosen = button.id.endsWith(`-${state.vote}`)
    setAttribute(button, "aria-pressed", state.round ? chosen : null)
    button.classList.toggle("pending", button.id.endsWith(`-${pendingOption}`))
  }
}

export function setUpVotes() {
  setPending(tabStore.get("vote"))
  // This listener captures the click, so that the page's usual handler does not send it too.
  addEventListener(
    "click",
    (event) => {
      const button = event.target.closest("button")
      if (state.round && button?.matches(".option, #class-tally *")) {
        event.stopPropagation()
        setPending(`${button.dataset.value}&round=${state.round}`)
      } else if (!pending && (button || event.target === byId("vote-note"))) {
        setPending("") // The student has seen the refusal.
      }
    },
    {capture: true},
  )
  onReply(({voteRefused}, request) => {
    const answersTheVote = pending && request?.value === pending
    if (!answersTheVote) markOptions()
    else setPending("", voteRefused ? `Your vote was not counted. ${voteRefused}` : "")
  })
}
