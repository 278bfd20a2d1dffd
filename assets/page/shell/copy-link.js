// The Copy link button.
import {sharedOrigin} from "levyviz/classroom/join.js"
import {lost, unconfirmed} from "levyviz/connection/requests.js"
import {linkPath} from "levyviz/shell/address.js"
import {copy} from "levyviz/shell/clipboard.js"
import {state} from "levyviz/shell/display.js"
import {byId, toast} from "levyviz/shell/dom.js"

byId("copy-link").addEventListener("click", () => {
  const copyLink = () => copy(`${sharedOrigin}${linkPath()}?${state.link ?? state.query}`, () => toast("Link copied"))
  // The click may have just ended the typing of a value, which belongs in the link.
  if (Object.keys(unconfirmed()).length && !lost)
    document.addEventListener("levyviz:reply", () => byId("copy-link").click(), {once: true})
  else copyLink()
})
