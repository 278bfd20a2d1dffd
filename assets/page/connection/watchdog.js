// Watches the websocket, says in the banner what is wrong, and brings the page back.
// Time is counted in ticks, which pause while a phone sleeps or paints. Tests shorten the ticks.
import {onMessage, onSocket, PlainSocket} from "levyviz/bokeh-internals.js"
import {showBanner} from "levyviz/connection/banner.js"
import {channel, inFlight, lost, markLost, onConnect, transmit, unconfirmed} from "levyviz/connection/requests.js"
import {cancelLinkUpdate} from "levyviz/shell/address.js"
import {state} from "levyviz/shell/display.js"
import {byId, root} from "levyviz/shell/dom.js"

const TICK_MS = window.levyvizTick ?? 1000
// These are numbers of ticks.
const PING_AFTER = 3
const WARN_AFTER = 7
const PATIENCE = 6 // How much longer a socket may stay silent while the server answers other requests.
const PATIENCE_AT_START = 18 // The first message is the largest, and a whole class may ask for it at once.
const LONGEST_PAUSE_AFTER_REFUSAL = 5
const SHORT_VISIT = 60 // A page that reloads sooner than this has not really recovered.

const SOCKET_SLOWNESS = 4 // A socket's answer may take this many times as long as a plain request's.
const REQUEST_TIMEOUT_MS = 5000
const TOKEN_LIFETIME_MS = 240_000 // Bokeh refuses a page's token after 300 s.
const MOST_DOUBLINGS = 4

// Each reload that is soon followed by another doubles the waits, so that a class cannot flood a slow server.
const quickReloads = history.state?.reloads ?? 0
const backoff = 2 ** Math.min(quickReloads, MOST_DOUBLINGS)

let socket = null
let hasOpened = false
let quietTicks = 0
let diagnosing = false

const ticks = (count) => new Promise((resolve) => setTimeout(resolve, count * TICK_MS))

async function serverAnswers() {
  const signal = AbortSignal.timeout?.(REQUEST_TIMEOUT_MS)
  try {
    const answer = await fetch(byId("bokehjs").src, {method: "HEAD", mode: "no-cors", cache: "no-store", signal})
    return answer.ok || answer.type === "opaque" // A sandboxed frame may not read the status.
  } catch {
    return false
  }
}

async function socketOpens() {
  const trial = new PlainSocket(socket.url, socket.protocols)
  const outcome = new Promise((resolve) => {
    trial.onopen = () => resolve(true)
    trial.onclose = () => resolve(false)
  })
  const opens = await Promise.race([outcome, ticks(PATIENCE)])
  trial.close()
  return opens
}

// A frame without allow-same-origin has no origin to name, and Bokeh refuses its socket for that.
function showRefusal() {
  if (window.origin === "null") root.dataset.cannotStart = "sandbox"
  else showBanner("refused")
}

// A busy server is slow on every connection. So the socket is given up only if it stays silent while the server
// answers a plain request.
async function diagnoseSilence() {
  if (!socket && document.readyState !== "complete") return showBanner("slow")
  showBanner(socket ? "silent" : "scripts")
  const quietAtFirst = quietTicks
  const askedAt = performance.now()
  if (!(await serverAnswers())) return
  const ticksToAnswer = (performance.now() - askedAt) / TICK_MS
  if (!lost && socket?.readyState === PlainSocket.CONNECTING) showRefusal()

  const patience = backoff * (channel ? PATIENCE : PATIENCE_AT_START) + SOCKET_SLOWNESS * ticksToAnswer
  const isStillQuiet = () => quietTicks >= quietAtFirst // Any message sets the count back to zero.
  while (isStillQuiet() && quietTicks < quietAtFirst + patience && !lost) await ticks(1)
  if (isStillQuiet()) recover()
}

// In ticks. The random factor keeps a whole class from asking at the same moment.
function pauseBeforeRetry(refusals) {
  const spread = 0.7 + Math.random()
  if (refusals) return spread * Math.min(refusals, LONGEST_PAUSE_AFTER_REFUSAL)
  return spread * (hasOpened ? backoff : 1)
}

// A socket that never opened is tried again first, because a reload would only meet the same refusal.
async function reloadMayHelp() {
  return hasOpened || !socket || performance.now() > TOKEN_LIFETIME_MS || (await socketOpens())
}

// The link holds all state, so a lost session is mended by loading the link again.
async function recover() {
  if (lost) return
  markLost()
  if (hasOpened) showBanner("lost")
  socket?.close()
  let refusals = 0
  while (true) {
    await ticks(pauseBeforeRetry(refusals))
    if (!(await serverAnswers())) {
      if (socket) showBanner("lost")
    } else if (await reloadMayHelp()) {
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
  const wasShortVisit = performance.now() < SHORT_VISIT * backoff * TICK_MS
  history.replaceState({...history.state, reloads: wasShortVisit ? quickReloads + 1 : 0}, "", `?${query}`)
  location.reload()
}

async function tick() {
  if (lost) return
  quietTicks++
  if (quietTicks < 0) return // The user is leaving: see "beforeunload" below.
  if (socket?.readyState === PlainSocket.CLOSED) {
    recover()
  } else if (quietTicks >= WARN_AFTER && !diagnosing) {
    diagnosing = true
    await diagnoseSilence()
    diagnosing = false
  } else if (quietTicks === PING_AFTER && !inFlight) {
    transmit("ping") // Bokeh acknowledges every message.
  }
}

setInterval(tick, TICK_MS)

onSocket((bokehSocket) => {
  socket = bokehSocket
  quietTicks = 0
  socket.addEventListener("message", () => {
    if (quietTicks >= WARN_AFTER || !hasOpened) showBanner(null)
    hasOpened = true
    quietTicks = 0
  })
})

onConnect((bokehDocument) => {
  bokehDocument.on_event("connection_lost", recover)
  onMessage("levyviz-reload", reload) // After an edit, under `panel serve --dev`.
})

// Firefox closes the socket as soon as the user leaves, and a reload would call the user back.
addEventListener("beforeunload", () => {
  quietTicks = -WARN_AFTER
})

// After Back, Safari restores the page from its cache, with the socket closed.
addEventListener("pageshow", ({persisted}) => {
  if (persisted) recover()
})
