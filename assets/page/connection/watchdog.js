// Watches the websocket, says in the banner what is wrong, and brings the page back.
// Time is counted in ticks, which pause while a phone sleeps or paints. Tests shorten them.
import {showBanner} from "levyviz/connection/banner.js"
import {channel, inFlight, lost, markLost, onConnect, transmit, unconfirmed} from "levyviz/connection/requests.js"
import {cancelLinkUpdate} from "levyviz/shell/address.js"
import {state} from "levyviz/shell/display.js"
import {root} from "levyviz/shell/dom.js"

const TICK = window.levyvizTick ?? 1000,
  PING_AFTER = 3,
  WARN_AFTER = 7,
  PATIENCE = 6
const TOKEN_LIFETIME = 240_000 // Bokeh refuses a page's token after 300 s.
const PlainSocket = WebSocket
// Each reload that is soon followed by another doubles the wait, so that a class cannot flood a slow server.
const reloads = history.state?.reloads ?? 0,
  backoff = 2 ** Math.min(reloads, 4)
let socket = null,
  opened = false,
  quiet = 0,
  diagnosing = false

const ticks = (count) => new Promise((resolve) => setTimeout(resolve, count * TICK))

// Bokeh reports neither a socket that fails to open nor one that falls silent.
window.WebSocket = class extends PlainSocket {
  constructor(url, protocols) {
    super(url, protocols)
    if (socket || protocols?.[0] !== "bokeh") return
    socket = Object.assign(this, {protocols})
    quiet = 0
    this.addEventListener("message", () => {
      if (quiet >= WARN_AFTER || !opened) showBanner(null)
      opened = true
      quiet = 0
    })
  }
}

async function serverAnswers() {
  const options = {method: "HEAD", mode: "no-cors", cache: "no-store", signal: AbortSignal.timeout?.(5000)}
  return fetch(document.querySelector("script[src]").src, options).then(
    (answer) => answer.ok || answer.type === "opaque", // A sandboxed frame may not read the status.
    () => false,
  )
}

// A frame without allow-same-origin has no origin to name, and Bokeh refuses its socket for that.
function showRefusal() {
  if (window.origin === "null") root.dataset.cannotStart = "sandbox"
  else showBanner("refused")
}

async function socketOpens() {
  const trial = new PlainSocket(socket.url, socket.protocols)
  const outcome = new Promise((resolve) => {
    trial.onopen = trial.onclose = ({type}) => resolve(type === "open")
  })
  const open = await Promise.race([outcome, ticks(PATIENCE)])
  trial.close()
  return open
}

// A busy server is slow on every connection. The socket is given up only if it stays silent while others are answered.
async function diagnose() {
  diagnosing = true
  const start = performance.now(),
    since = quiet,
    loading = !socket && document.readyState !== "complete"
  showBanner(socket ? "silent" : loading ? "slow" : "scripts")
  if (!loading && (await serverAnswers())) {
    if (!lost && socket?.readyState === PlainSocket.CONNECTING) showRefusal()
    const patience = (channel ? 1 : 3) * backoff * PATIENCE + (4 * (performance.now() - start)) / TICK
    while (quiet >= since && quiet < since + patience && !lost) await ticks(1)
    if (quiet >= since) recover()
  }
  diagnosing = false
}

// The link holds all state, so a lost session is mended by loading the link again.
async function recover() {
  if (lost) return
  markLost()
  if (opened) showBanner("lost")
  socket?.close()
  for (let refusals = 0; ; ) {
    await ticks((refusals ? Math.min(refusals, 5) : opened ? backoff : 1) * (0.7 + Math.random())) // Not the whole class at once.
    if (!(await serverAnswers())) {
      if (socket) showBanner("lost")
    } else if (opened || !socket || performance.now() > TOKEN_LIFETIME || (await socketOpens())) {
      return reload()
    } else {
      refusals++
      showRefusal()
    }
  }
}

function reload() {
  const query = new URLSearchParams(state.query)
  for (const [key, value] of Object.entries(unconfirmed())) query.set(key, value)
  cancelLinkUpdate()
  const soon = performance.now() < 60 * backoff * TICK
  history.replaceState({...history.state, reloads: soon ? reloads + 1 : 0}, "", `?${query}`)
  location.reload()
}

setInterval(() => {
  if (lost || ++quiet < 0) return
  if (socket?.readyState === PlainSocket.CLOSED) recover()
  else if (quiet >= WARN_AFTER && !diagnosing) diagnose()
  else if (quiet === PING_AFTER && !inFlight) transmit("ping") // Bokeh acknowledges every message.
}, TICK)

// Firefox closes the socket as soon as the user leaves, and a reload would call them back.
addEventListener("beforeunload", () => {
  quiet = -WARN_AFTER
})
// After Back, Safari restores the page from its cache, with the socket closed.
addEventListener("pageshow", ({persisted}) => {
  if (persisted) recover()
})
onConnect(() => {
  Bokeh.documents[0].on_event("connection_lost", recover)
  Bokeh.documents[0].on_message("levyviz-reload", reload) // After an edit, under `panel serve --dev`.
})
