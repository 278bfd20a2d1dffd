// The conversation with the server: one request at a time. Changes made meanwhile are merged, so stale ones are never sent.
const root = document.documentElement
const queue = []
const credentials = {}  // They go with every request.
let channel = null, inFlight = null, pollTimer = null

const listeners = []
const onReply = (listener) => listeners.push(listener)
const changesSettings = (request) => ["set", "play"].includes(request?.action)

function send(action, value = null) {
  const last = queue.at(-1)
  if (changesSettings({action}) && changesSettings(last)) Object.assign(last, {action, value: {...last.value, ...value}})
  else queue.push({action, value})
  if (!lost) root.dataset.status = "working"
  flush()
}

function flush() {
  if (!channel || inFlight || lost || !queue.length) return
  clearTimeout(pollTimer)
  inFlight = queue.shift()
  channel.send_msg({...inFlight, ...credentials})
}

// Settings that the user has changed and the server has not confirmed yet.
function unconfirmed() {
  return Object.assign({}, ...[inFlight, ...queue].filter(changesSettings).map(({value}) => value))
}

// In a live class the server also speaks unasked: once, until the page has painted that and listens again.
function receive(reply) {
  const request = reply.pushed ? {action: "push"} : inFlight
  if (reply.pushed) requestAnimationFrame(() => { if (!lost) channel.send_msg({action: "listen"}) })
  else inFlight = null
  showRegions(reply.html)
  showState(reply.state)
  rememberLink(reply.state, reply.state.following ? "open" : request.action)
  for (const listener of listeners) listener(reply, request)
  const waiting = reply.state.cards.some((card) => card.waiting)
  root.dataset.status = inFlight || queue.length || waiting ? "working" : reply.wait ? "refining" : "done"
  clearTimeout(pollTimer)
  if (reply.wait && !reply.state.following && !inFlight) {
    // While a figure waits for its first estimate, the others are not worth a repaint.
    pollTimer = setTimeout(() => { queue.push({action: "poll", hurry: waiting}); flush() }, reply.wait)
  }
  flush()
  document.dispatchEvent(new CustomEvent("levyviz:reply", {detail: request}))
}

// `panel serve` drops the query of a link to /. So links name the path that every server knows.
function linkPath() {
  return location.pathname.endsWith("/") ? location.pathname + {{ alias | tojson }} : location.pathname
}

window.levyviz = {
  connect(model) {
    if (channel) return
    channel = model
    model.on("msg:custom", (message) => receive(typeof message == "string" ? JSON.parse(message) : message))
    Bokeh.documents[0].on_event("connection_lost", recover)
    history.replaceState(history.state, "", linkPath() + location.search)
    if (!queue.length) queue.push({action: "poll"})
    flush()
  },
}

{% include "watchdog.js" %}
