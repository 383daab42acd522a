// The words that a reader can see. innerText would miss those that watched.css draws with ::after.
function visibleText(element) {
  const view = element.ownerDocument.defaultView;
  const isReadable = (style) => style.visibility === "visible" && parseFloat(style.fontSize) > 0;
  const style = view.getComputedStyle(element);
  const isReading = element.matches("rt");
  const isForScreenReaders = element.matches(".unseen");
  if (!element.checkVisibility({ opacityProperty: true }) || isReading || isForScreenReaders) return "";

  let text = "";
  for (const child of element.childNodes) {
    if (child.nodeType === Node.ELEMENT_NODE) text += visibleText(child);
    if (child.nodeType === Node.TEXT_NODE && isReadable(style)) text += child.data;
  }

  const after = view.getComputedStyle(element, "::after");
  if (after.display === "none" || !isReadable(after)) return text;
  // Firefox leaves attr() as it was written, and WebKit gives its value in quotes.
  const attribute = after.content.match(/^attr\((.+)\)$/)?.[1];
  const quoted = after.content.match(/^"(.*)"$/)?.[1];
  return text + (attribute ? element.getAttribute(attribute) : quoted ?? "");
}
