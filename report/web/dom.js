// All text reaches the page through these, as text nodes and attribute values: never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {...(Node | string)} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function button(label, action) {
  const node = html("button", { type: "button" }, label);
  node.addEventListener("click", action);
  return node;
}

/**
 * A labelled list to choose from.
 * @param {string} label
 * @param {string[]} options
 * @param {(index: number) => void} action
 */
export function chooser(label, options, action) {
  const select = html("select", {}, ...options.map((text) => html("option", {}, text)));
  select.addEventListener("change", () => action(select.selectedIndex));
  return html("label", {}, `${label} `, select);
}

/** @param {...Element} children */
export function controls(...children) {
  return html("div", { class: "controls" }, ...children);
}

/** @param {string} text */
export function caption(text) {
  return html("p", { class: "caption" }, text);
}

/**
 * Reports a drag of the pointer, or an arrow key, as a move in widths of `node`.
 * @param {SVGSVGElement} node
 * @param {(right: number, down: number) => void} move
 */
export function onMove(node, move) {
  const step = 0.05;
  /** @type {Record<string, [number, number]>} */
  const keys = {
    ArrowLeft: [-step, 0],
    ArrowRight: [step, 0],
    ArrowUp: [0, -step],
    ArrowDown: [0, step],
  };
  let last = { clientX: 0, clientY: 0 };
  node.setAttribute("tabindex", "0");
  node.classList.add("movable");
  node.addEventListener("pointerdown", (event) => {
    node.setPointerCapture(event.pointerId);
    last = event;
  });
  node.addEventListener("pointermove", (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    const { width } = node.getBoundingClientRect();
    move((event.clientX - last.clientX) / width, (event.clientY - last.clientY) / width);
    last = event;
  });
  node.addEventListener("keydown", (event) => {
    if (!(event.key in keys)) return;
    event.preventDefault();
    move(...keys[event.key]);
  });
}
