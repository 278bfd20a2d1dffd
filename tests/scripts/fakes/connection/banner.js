export const banner = {kind: null, detail: ""}

export function showBanner(kind, {detail = "", replacing = banner.kind} = {}) {
  if (replacing === banner.kind) Object.assign(banner, {kind, detail})
}
