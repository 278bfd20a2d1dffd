// Keeps the address bar's link equal to the settings, and follows the browser's Back and Forward.
import {isPending, onConnect, onReply, send} from "levyviz/connection/requests.js"
import {state} from "levyviz/shell/display.js"
import {byId, START} from "levyviz/shell/dom.js"

const REWRITE_PAUSE_MS = 350 // Safari allows only 100 changes of the address in 30 s.
const JUMPS = ["go", "preset"] // These actions get a history entry even if the view stays.

let linkTimer = null
let linkPlace = String(state.place)

// `panel serve` drops the query of a link to /. So links name the path that every server knows.
export function linkPath() {
  return location.pathname.endsWith("/") ? location.pathname + START.alias : location.pathname
}

export function cancelLinkUpdate() {
  clearTimeout(linkTimer)
  linkTimer = null
}

// A new view or step is a new history entry. A slider's move only rewrites the current entry.
function rememberLink({query, place}, action) {
  const isJump = String(place) !== linkPlace || JUMPS.includes(action)
  const moved = isJump && action !== "open" // After Back or Forward, the entry exists already.
  linkPlace = String(place)
  if (location.search === `?${query}` || isPending("open")) return
  const entry = {kept: history.state?.kept} // See classroom/storage.js.
  if (moved) {
    history.pushState(entry, "", `?${query}`)
    byId("stage").scrollTop = 0
  } else if (!linkTimer) {
    history.replaceState(entry, "", `?${query}`)
    linkTimer = setTimeout(() => {
      linkTimer = null
      rememberLink(state, "poll")
    }, REWRITE_PAUSE_MS)
  }
}

addEventListener("popstate", () => {
  cancelLinkUpdate()
  send("open", location.search)
})

// An entry with a state tells a page that it has been open before.
onConnect(() => history.replaceState({...history.state}, "", linkPath() + location.search))
onReply(({state}, request) => rememberLink(state, state.following ? "open" : request.action))
