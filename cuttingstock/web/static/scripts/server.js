/** Requests to the server. A refusal becomes an error with the server's own message. */

import { make } from "./dom.js";

const NO_ANSWER = "cuttingstock does not answer. Start it again; what you typed is safe";
const MILLISECONDS_TO_SAVE = 60_000;

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path
 * @param {string} [body]  JSON, which makes the request a POST
 * @param {string} [method]
 */
export async function request(path, body, method = body === undefined ? "GET" : "POST") {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(path, { method, headers, body }).catch(() => {
    throw new Error(NO_ANSWER);
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: response.statusText }));
  throw new Refusal(refusal.error, response.status);
}

/**
 * @param {string} path
 * @param {string} [body]
 * @returns {Promise<any>}
 */
export async function requestJson(path, body) {
  return (await request(path, body)).json();
}

/**
 * @param {string} path
 * @param {object} [content]
 */
export function post(path, content = {}) {
  return requestJson(path, JSON.stringify(content));
}

/**
 * Save an answer under the name that the server gives it.
 * @param {string} path
 * @param {string} [body]
 */
export async function download(path, body) {
  const response = await request(path, body);
  const name = response.headers.get("Content-Disposition")?.split("''")[1] ?? "";
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_SAVE);
}
