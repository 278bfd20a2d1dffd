// Times the bare page, the plain app and the dashboard in the same way: until the frame after the last plot is painted.
;(() => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
  const pause = (ms) => new Promise((done) => setTimeout(done, ms))
  const painted = new Set()
  const DEADLINE_MS = 60_000
  const QUIET_MS = 150 // After this time without a paint, no further paint belongs to the move.
  let lastFrame = 0
  let lastPaint = 0

  function watch(Bokeh) {
    const plot = Bokeh.require("models/plots/plot_canvas").PlotView.prototype
    const paint = plot._actual_paint
    plot._actual_paint = function () {
      paint.call(this)
      painted.add(this)
      lastPaint = performance.now()
      frame().then(() => {
        lastFrame = performance.now()
      })
    }
  }
  addEventListener("DOMContentLoaded", () => watch(window.Bokeh), {capture: true})

  const isDashboard = () => Boolean(document.getElementById("figures"))
  // The dashboard is up to date when no figure waits for its first estimate.
  const ready = () => !isDashboard() || ["refining", "done"].includes(document.documentElement.dataset.status)

  async function settled(plots) {
    const deadline = performance.now() + DEADLINE_MS
    while (!ready() || painted.size < plots) {
      if (performance.now() > deadline) throw new Error("nothing was painted within a minute")
      await pause(4)
    }
    const since = performance.now()
    while (performance.now() - Math.max(lastPaint, since) < QUIET_MS) await pause(10)
    return Math.max(lastFrame, since)
  }

  window.timeOpening = (plots = 5) => settled(plots)

  // For a Panel app. `isWanted` picks the slider's model, and `plots` is how many plots the move changes.
  window.timePanelMove = async (isWanted, position, plots) => {
    painted.clear()
    const start = performance.now()
    const slider = [...Bokeh.documents[0].all_models].find((model) => model.type.endsWith("Slider") && isWanted(model))
    slider.value = slider.start + position * slider.step
    return (await settled(plots)) - start
  }

  window.timeMove = async (key, position) => {
    painted.clear()
    const start = performance.now()
    if (isDashboard()) {
      const slider = document.getElementById(`slide-${key}`)
      slider.value = position
      slider.dispatchEvent(new Event("input", {bubbles: true}))
      return (await settled(1)) - start
    }
    // The bare page's slider redraws all of their plots.
    const models = [...Bokeh.documents[0].all_models]
    const slider = models.find((model) => model.type.endsWith("Slider"))
    slider.value = slider.value + 1
    return (await settled(models.filter((model) => model instanceof Bokeh.Models.Plot).length)) - start
  }
})()
