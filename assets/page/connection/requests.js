// The conversation with the server: one request at a time. Changes made meanwhile are merged, so stale ones are never sent.
import {showBanner} from "levyviz/connection/banner.js"
import {unpack} from "levyviz/connection/unpack.js"
import {root} from "levyviz/shell/dom.js"

const queue = []
export const credentials = {} // They go with every request.
export let channel = null
export let inFlight = null
export let lost = false
let pollTimer = null
let messagesSent = 0

const replyListeners = []
const connectListeners = []
// A listener gets each reply and its request. Listeners run in the order in which they were added.
export const onReply = (listener) => replyListeners.push(listener)
export const onConnect = (listener) => connectListeners.push(listener)
export const isPending = (action) => [inFlight, ...queue].some((request) => request?.action === action)
const changesSettings = (request) => ["set", "play"].includes(request?.action)

export function send(action, value = null) {
  const last = queue.at(-1)
  if (changesSettings({action}) && changesSettings(last))
    Object.assign(last, {action, value: {...last.value, ...value}})
  else queue.push({action, value})
  if (!lost) root.dataset.status = "working"
  flush()
}

function flush() {
  if (!channel || inFlight || lost || !queue.length) return
  clearTimeout(pollTimer)
  inFlight = queue.shift()
  transmit(JSON.stringify({...inFlight, ...credentials}))
}

// A request as JSON, or a signal that gets no reply: "ping" or "listen". levyviz/dashboard/channel.py receives it.
export function transmit(text) {
  if (channel && !lost) channel.tags = [++messagesSent, text]
}

// Settings that the user has changed and the server has not confirmed yet.
export function unconfirmed() {
  return Object.assign({}, ...[inFlight, ...queue].filter(changesSettings).map(({value}) => value))
}

// In a live class the server also speaks unasked: once, until the page has painted that and listens again.
function receive(reply) {
  const request = reply.pushed ? {action: "push"} : inFlight
  if (reply.pushed) requestAnimationFrame(() => setTimeout(transmit, reply.listenAfter ?? 0, "listen"))
  else inFlight = null
  if (reply.failure) throw new Error(reply.failure)
  showBanner(null, {replacing: "failed"})
  for (const listener of replyListeners) listener(reply, request)
  const waiting = reply.state.cards.some((card) => card.waiting)
  root.dataset.status = inFlight || queue.length || waiting ? "working" : reply.wait ? "refining" : "done"
  clearTimeout(pollTimer)
  if (reply.wait && !reply.state.following && !inFlight) {
    // While a figure waits for its first estimate, the others are not worth a repaint.
    pollTimer = setTimeout(() => {
      queue.push({action: "poll", firstEstimatesOnly: waiting})
      flush()
    }, reply.wait)
  }
  flush()
  document.dispatchEvent(new CustomEvent("levyviz:reply", {detail: request}))
}

// Nothing is sent after this. The page has to load again.
export function markLost() {
  lost = true
  root.dataset.status = "lost"
}

// The server could not make a reply, or this page could not show it. The controls go on working.
function fail(error) {
  console.error(error)
  showBanner("failed", {detail: error.message})
  if (!lost) root.dataset.status = "failed"
  flush()
}

function connect(bokehDocument) {
  let shown = Promise.resolve() // Each message builds on the last, so they are unpacked in order.
  bokehDocument.on_message("levyviz", (message) => {
    shown = shown.then(async () => receive(await unpack(message))).catch(fail)
  })
  channel = bokehDocument.get_model_by_name("channel")
  for (const listener of connectListeners) listener()
  if (!queue.length) queue.push({action: "poll"})
  flush()
}

// Bokeh's own event comes only after it has laid out the page. By then the first reply can be here.
const connecting = setInterval(() => {
  if (!window.Bokeh?.documents?.length) return
  clearInterval(connecting)
  Promise.resolve(Bokeh.documents[0]).then(connect).catch(fail)
}, 10)
