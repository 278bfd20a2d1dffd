// The live class: starts its parts, and shows the page's role.
import {forgetKey, setUpIdentity} from "levyviz/classroom/identity.js"
import {setUpJoin} from "levyviz/classroom/join.js"
import {keepScreenAwake} from "levyviz/classroom/screen-awake.js"
import {browserStore} from "levyviz/classroom/storage.js"
import {setUpVotes} from "levyviz/classroom/votes.js"
import {credentials, onReply, send} from "levyviz/connection/requests.js"
import {play} from "levyviz/controls/play.js"
import {save} from "levyviz/export/export.js"
import {state} from "levyviz/shell/display.js"
import {byId, root, toast} from "levyviz/shell/dom.js"

let lastPlace = String(state.place)
let lastProjector = null // Null until the page leads.

function showRole(reply) {
  const {classes, place, following} = reply.state
  for (const [name, on] of Object.entries(classes)) root.classList.toggle(name, on)
  if (following && String(place) !== lastPlace) {
    byId("stage").scrollTop = 0
    scrollTo(0, 0)
  }
  lastPlace = String(place)
  if (reply.toast) toast(reply.toast)
  if (reply.votesFile) save(reply.votesFile)
}

// Projector mode stays on in the lecturer's new tabs, whatever their links say.
function keepProjector({state: {classes, flags}}) {
  if (!classes.leading || flags.projector === lastProjector) return
  if (lastProjector === null && !flags.projector && browserStore.get("projector")) send("set", {projector: "1"})
  else browserStore.set("projector", flags.projector ? "1" : "")
  lastProjector = flags.projector
}

if (byId("class")) setUpJoin()
if (state.classes) {
  setUpIdentity()
  setUpVotes()
  onReply(showRole)
  onReply(keepProjector)
  root.classList.toggle("local", Boolean(credentials.localOrigin))
  byId("class").addEventListener("click", ({target}) => {
    if (target.id === "class-student-button") forgetKey()
  })
  document.addEventListener("visibilitychange", () => {
    // An animation in a forgotten tab would go on moving the class's sliders.
    if (document.hidden && state.classes.leading) play(null)
  })
}
keepScreenAwake()
