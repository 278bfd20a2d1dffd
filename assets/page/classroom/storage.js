// What the class's scripts remember. An iframe may have no storage. The page's history entry then takes its place:
// that outlasts a reload, which is how a page reconnects.
function store(kind) {
  return {
    get(name) {
      try {
        return history.state?.kept?.[name] ?? window[kind].getItem(`levyviz-${name}`) ?? ""
      } catch {
        return ""
      }
    },
    set(name, text) {
      try {
        window[kind].setItem(`levyviz-${name}`, text)
      } catch {
        history.replaceState({...history.state, kept: {...history.state?.kept, [name]: text}}, "")
      }
      return text
    },
  }
}

export const browserStore = store("localStorage") // For all tabs of this origin.
export const tabStore = store("sessionStorage")
