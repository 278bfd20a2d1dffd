// The Join dialog's choice of network, and what the page knows of its own address.
import {browserStore} from "levyviz/classroom/storage.js"
import {send} from "levyviz/connection/requests.js"
import {all, byId} from "levyviz/shell/dom.js"

const here = new URL(".", location.href).href
const isLoopback = /^(localhost|127\..*|\[::1\])$/.test(location.hostname)
const serversAddresses = all("#network option").map(({value}) => value)

// Links that are copied for students start with the network's address.
export let sharedOrigin = location.origin

// Whether the browser seems to run on the server's computer. `clientAddress` is where the server saw it come from.
export const isLocal = (clientAddress) =>
  isLoopback || (serversAddresses.includes(here) && location.hostname === clientAddress)

export function setUpJoin() {
  const select = byId("network")
  const foreign = !isLoopback && !serversAddresses.includes(here) // A proxy's address, or this computer's name.
  if (foreign) select.add(new Option(`This page: ${here}`, here), 0)
  const choose = (url) => {
    select.value = url
    sharedOrigin = new URL(url).origin
    send("network", url)
  }
  const remembered = browserStore.get("network")
  const isStillOffered = [...select.options].some(({value}) => value === remembered)
  if (isStillOffered) choose(remembered)
  else if (!isLoopback) choose(here)
  else if (select.value) choose(select.value)
  select.addEventListener("change", () => choose(browserStore.set("network", select.value)))
  byId("networks").hidden = select.options.length < 2
}
