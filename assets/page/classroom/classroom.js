// The live class: who this page is, and the Join dialog's choice of network.
import {credentials, onReply, send} from "levyviz/connection/requests.js"
import {state} from "levyviz/shell/display.js"
import {all, byId, root, setAttribute} from "levyviz/shell/dom.js"

// A browser may refuse storage. The page then remembers nothing past a reload.
function stored(storage, name, value) {
  try {
    if (value !== undefined) window[storage].setItem(`levyviz-${name}`, value)
    return window[storage].getItem(`levyviz-${name}`)
  } catch {
    return value
  }
}

// The lecturer's key comes in the link's fragment, which browsers do not send. It leaves the address bar at once.
function takeKey() {
  const key = new URLSearchParams(location.hash.slice(1)).get("key")
  if (key) history.replaceState(history.state, "", location.pathname + location.search)
  credentials.key = stored("sessionStorage", "key", key ?? undefined) ?? credentials.key ?? ""
  return key
}

// Links that are copied for students start with the network's address.
export let sharedOrigin = location.origin

function setUpClass() {
  const random = () => crypto.getRandomValues(new Uint32Array(4)).join("-")
  credentials.browser = stored("localStorage", "browser") ?? stored("localStorage", "browser", random())
  takeKey()
  addEventListener("hashchange", () => {
    if (takeKey()) send("poll")
  })

  const select = byId("network"),
    offered = () => [...select.options].map(({value}) => value)
  const here = new URL(".", location.href).href,
    loopback = /^(localhost|127\..*|\[::1\])$/.test(location.hostname)
  const foreign = !loopback && !offered().includes(here) // A proxy's address, or this computer's name.
  if (foreign) select.add(new Option(`This page: ${here}`, here), 0)
  const choose = (url) => {
    select.value = url
    sharedOrigin = new URL(url).origin
    send("network", url)
  }
  const remembered = stored("localStorage", "network")
  if (offered().includes(remembered)) choose(remembered)
  else if (!loopback) choose(here)
  select.addEventListener("change", () => choose(stored("localStorage", "network", select.value)))
  byId("networks").hidden = select.options.length < 2
}

if (byId("class")) setUpClass()

let classPlace = String(state.place)
onReply(({state: {marks, vote, place, following}}) => {
  if (!marks) return
  const revealed = root.classList.contains("withheld") && !marks.withheld
  for (const [mark, on] of Object.entries(marks)) root.classList.toggle(mark, on)
  for (const option of all("button.option"))
    setAttribute(option, "aria-pressed", marks.withheld ? option.id === `option-${vote}` : null)
  if (revealed) byId("explanation")?.scrollIntoView({block: "nearest"}) // A phone's lesson panel has just shrunk.
  if (following && String(place) !== classPlace) {
    byId("stage").scrollTop = 0
    scrollTo(0, 0)
  }
  classPlace = String(place)
})
