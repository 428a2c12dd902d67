/**
 * Runs in the browser. Each second it fetches the page again and changes only what differs, so that the focus, the
 * selection, scrolling and opened details all stay.
 */
export const LIVE_SCRIPT = `
const main = document.getElementById("main");

function update(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const { name } of [...old.attributes]) if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map((node) => node.id));
  for (const node of [...old.children]) if (node.id && !ids.has(node.id)) node.remove();
  let next = old.firstChild;
  for (const node of wanted) {
    if (next?.nodeName === node.nodeName && next.id === node.id) {
      update(next, node);
      next = next.nextSibling;
    } else old.insertBefore(node, next);
  }
  while (next) {
    const extra = next;
    next = next.nextSibling;
    extra.remove();
  }
}

async function refresh() {
  const response = await fetch(location.pathname, { signal: AbortSignal.timeout(5000) });
  if (!response.ok) throw new Error(response.statusText);
  update(main, new DOMParser().parseFromString(await response.text(), "text/html").getElementById("main"));
}

(async () => {
  while (main.dataset.live === "true") {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    if (!document.hidden) document.getElementById("offline").hidden = await refresh().then(() => true, () => false);
  }
})();
`;
