// Node's hook for the page's "levyviz/…" imports. A file in fakes/ takes the place of a module that needs a browser.
import {existsSync} from "node:fs"

export function resolve(specifier, context, next) {
  if (!specifier.startsWith("levyviz/")) return next(specifier, context)
  const path = specifier.slice("levyviz/".length)
  const fake = new URL(`fakes/${path}`, import.meta.url)
  const url = existsSync(fake) ? fake : new URL(`../../assets/page/${path}`, import.meta.url)
  url.search ||= new URL(context.parentURL).search // A copy of a module imports from the same copy of the page.
  return {url: url.href, format: "module", shortCircuit: true}
}
