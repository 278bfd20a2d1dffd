// The Copy link button.
import {sharedOrigin} from "levyviz/classroom/join.js"
import {lost, unconfirmed} from "levyviz/connection/requests.js"
import {linkPath} from "levyviz/shell/address.js"
import {copy} from "levyviz/shell/clipboard.js"
import {state} from "levyviz/shell/display.js"
import {byId, toast} from "levyviz/shell/dom.js"

function copyLink() {
  // The click may have just ended the typing of a value. That value belongs in the link, so wait for the server.
  const isChanging = Object.keys(unconfirmed()).length > 0
  if (isChanging && !lost) {
    document.addEventListener("levyviz:reply", copyLink, {once: true})
    return
  }
  const link = `${sharedOrigin}${linkPath()}?${state.link ?? state.query}`
  copy(link, () => toast("Link copied"))
}

byId("copy-link").addEventListener("click", copyLink)
