// Keeps the address bar's link equal to the settings, and follows the browser's Back and Forward.
import {isPending, onConnect, onReply, send} from "levyviz/connection/requests.js"
import {state} from "levyviz/shell/display.js"
import {byId, START} from "levyviz/shell/dom.js"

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

// A new view or step is a new history entry. Slider moves rewrite the current one, at a rate that every browser allows.
function rememberLink({query, place}, action) {
  const moved = (String(place) !== linkPlace || ["go", "preset"].includes(action)) && action !== "open"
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
    }, 350)
  }
}

addEventListener("popstate", () => {
  cancelLinkUpdate()
  send("open", location.search)
})

// An entry with a state tells a page that it has been open before.
onConnect(() => history.replaceState({...history.state}, "", linkPath() + location.search))
onReply(({state}, request) => rememberLink(state, state.following ? "open" : request.action))
