/** Making and finding elements. Text goes in as text nodes, so a user's words are never markup. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [kind]
 * @returns {Kind}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {Kind} */ (element);
}

/** @param {Record<string, string>} labels  by value */
export function makeOptions(labels) {
  return Object.entries(labels).map(([value, label]) => make("option", { value }, label));
}

/**
 * Set an attribute, or remove it if there is no value.
 * @param {Element} element
 * @param {string} name
 * @param {string | undefined} value
 */
export function setAttribute(element, name, value) {
  if (value) element.setAttribute(name, value);
  else element.removeAttribute(name);
}

/**
 * Mark a control as bad, or as good if there is no message.
 * @param {Element} control
 * @param {string | undefined} message
 */
export function markProblem(control, message) {
  setAttribute(control, "aria-invalid", message && "true");
  setAttribute(control, "title", message);
}
