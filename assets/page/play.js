// Animations: a slider that moves by itself, and the newest area's fall into the histogram.
const PLAYS = {D: {control: "play", ms: 400}, t: {control: "t", ms: 55}}
let playing = null, playTimer = null

function play(key) {
  clearInterval(playTimer)
  playing = key
  for (const button of all("[data-play]")) setAttribute(button, "aria-pressed", button.dataset.play == key)
  root.classList.toggle("playing", Boolean(key))
  if (!key) return
  const slider = byId(`slide-${key}`), stops = stopsOf(slider)
  let position = slider.value == slider.max ? 0 : Number(slider.value) + 1
  const advance = () => {
    if (root.dataset.status == "working") return
    if (position == stops.length || !state.controls.includes(PLAYS[key].control)) play(null)
    else setKey(key, String(stops[position++]), null, "play")
  }
  playTimer = setInterval(advance, PLAYS[key].ms)
  advance()
}

for (const button of all("[data-play]")) {
  button.addEventListener("click", () => play(playing == button.dataset.play ? null : button.dataset.play))
}

let fallen = START.values.drawn
onReply(({state: {cards, values}}) => {
  const index = cards.findIndex((card) => card.name == "histogram")
  if (index < 0 || cards[index].waiting || values.drawn == fallen) return
  fallen = values.drawn
  if (!matchMedia("(prefers-reduced-motion)").matches) requestAnimationFrame(() => fall(index))
})

function fall(index) {
  const view = plotView(index), dots = view?.model.renderers.find((renderer) => renderer.name == "dots").data_source.data
  const newest = dots?.name.indexOf("Newest path") ?? -1
  if (newest < 0) return
  const ball = byId(`card-${index}`).querySelector(".plot").appendChild(document.createElement("i"))
  ball.className = "ball"
  ball.style.left = `${view.frame.x_scale.compute(dots.x[newest])}px`
  const path = {top: ["0px", `${view.frame.y_scale.compute(dots.y[newest])}px`]}
  ball.animate(path, {duration: 450, easing: "ease-in"}).finished.then(() => ball.remove())
}
