// The conversation with the server. One request is sent at a time. Changes that the user makes meanwhile are merged,
// so a stale value is never sent.
//
// A reply holds only what has changed since the last one. So after any failure the page may have missed something,
// and it asks for the whole state until it has shown that without a fault.
import {documentArrives, onIncompatibleBokeh, onMessage} from "levyviz/bokeh-internals.js"
import {showBanner} from "levyviz/connection/banner.js"
import {unpack} from "levyviz/connection/unpack.js"
import {root} from "levyviz/shell/dom.js"

// The wait before the page asks for the whole state. It doubles while the failures go on, to spare the server.
const FIRST_RETRY_MS = 1000
const LONGEST_RETRY_MS = 30_000

export const credentials = {} // They go with every request.
export let channel = null
export let inFlight = null
export let lost = false
const queue = []
let pollTimer = null
let messagesSent = 0
let failures = 0 // Since the page last showed the whole state.

const replyListeners = []
const connectListeners = []
// A listener gets each reply and its request. Listeners run in the order in which they were added.
export const onReply = (listener) => replyListeners.push(listener)
// A listener gets Bokeh's document.
export const onConnect = (listener) => connectListeners.push(listener)
export const isPending = (action) => [inFlight, ...queue].some((request) => request?.action === action)
const changesSettings = (request) => ["set", "play"].includes(request?.action)

export function send(action, value = null) {
  const request = {action, value}
  const last = queue.at(-1)
  if (changesSettings(request) && changesSettings(last)) {
    last.action = action
    last.value = {...last.value, ...value}
  } else {
    queue.push(request)
  }
  if (!lost) root.dataset.status = "working"
  flush()
}

function flush() {
  if (!channel || inFlight || lost || !queue.length) return
  clearTimeout(pollTimer)
  inFlight = queue.shift()
  transmit(JSON.stringify({...inFlight, ...credentials, ...(failures > 0 && {whole: true})}))
}

// It takes a request as JSON, or a signal that gets no reply: "ping" or "listen". levyviz/dashboard/channel.py reads it.
export function transmit(text) {
  if (channel && !lost) channel.tags = [++messagesSent, text]
}

// Settings that the user has changed and the server has not confirmed yet.
export function unconfirmed() {
  return Object.assign({}, ...[inFlight, ...queue].filter(changesSettings).map(({value}) => value))
}

// Nothing is sent after this. The page has to load again.
export function markLost() {
  lost = true
  root.dataset.status = "lost"
}

const retryWait = () => Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS)

function pollAfter(milliseconds, options = {}) {
  clearTimeout(pollTimer)
  pollTimer = setTimeout(() => {
    if (!inFlight) queue.push({action: "poll", ...options})
    flush()
  }, milliseconds)
}

// A message is the reply to the request in flight, unless it is `pushed`. In a live class the server pushes one
// message, and no other until the page has painted that one and listens again.
async function receive(message, {pushed}) {
  const reply = await unpack(message).catch((error) => ({failure: error.message}))
  const request = pushed ? {action: "push"} : inFlight
  if (pushed) requestAnimationFrame(() => setTimeout(transmit, reply.listenAfter ?? 0, "listen"))
  else inFlight = null
  const errors = "failure" in reply ? [new Error(reply.failure)] : tellListeners(reply, request)
  if (errors.length) return fail(errors[0])
  if (reply.whole) {
    failures = 0
    showBanner(null, {replacing: "failed"})
  }
  if (!failures) carryOn(reply)
  else if (!pushed) pollAfter(retryWait()) // This request was sent before the failure.
  flush()
  document.dispatchEvent(new CustomEvent("levyviz:reply", {detail: request}))
}

// One listener's error must not keep the reply from the others, since a file or a key is sent only once.
function tellListeners(reply, request) {
  const errors = []
  for (const listener of replyListeners) {
    try {
      listener(reply, request)
    } catch (error) {
      errors.push(error)
    }
  }
  return errors
}

// Shows whether work is left, and asks again if the server may soon have a better picture.
function carryOn({state, wait}) {
  const waiting = state.cards.some((card) => card.waiting)
  if (inFlight || queue.length || waiting) root.dataset.status = "working"
  else root.dataset.status = wait ? "refining" : "done"
  clearTimeout(pollTimer)
  // While a figure waits for its first estimate, the other figures are not worth a repaint.
  if (wait && !state.following && !inFlight) pollAfter(wait, {firstEstimatesOnly: waiting})
}

// The server could not make a reply, or this page could not show it. The controls go on working.
function fail(error) {
  console.error(error)
  showBanner("failed", {detail: error.message})
  if (!lost) root.dataset.status = "failed"
  failures++
  pollAfter(retryWait())
  flush()
}

function connect(bokehDocument) {
  let shown = Promise.resolve() // Each message builds on the last, so they are unpacked in order.
  const receiveInOrder = (options) => (message) => {
    shown = shown.then(() => receive(message, options)).catch(fail)
  }
  onMessage("levyviz", receiveInOrder({pushed: false}))
  onMessage("levyviz-push", receiveInOrder({pushed: true}))
  channel = bokehDocument.get_model_by_name("channel")
  for (const listener of connectListeners) listener(bokehDocument)
  if (!queue.length) queue.push({action: "poll"})
  flush()
}

onIncompatibleBokeh((detail) => showBanner("bokeh", {detail}))
documentArrives().then(connect).catch(fail)
