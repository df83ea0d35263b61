// Calling the public API: keys, jobs, and answers that come too late.

import { askForKey, authorization } from "./key.js";

const MOST_REMEMBERED = 100;

/** A refusal or a failure. `errors` is the problem document's list of `{pointer, detail}`. */
export class ApiError extends Error {
  constructor({ detail, errors = [], status = 0 }) {
    super(detail);
    this.errors = errors;
    this.status = status;
  }
}

function unreachable(error) {
  if (error.name === "AbortError") throw error;
  throw new ApiError({ detail: "Wearcast cannot be reached. Nothing you typed is lost." });
}

/** An answer can break off, or come from a proxy's sign-in page. */
const contentOf = (response) => response.json().catch(unreachable);

async function send(path, options) {
  for (;;) {
    const key = authorization();
    const response = await fetch(path, { ...options, headers: { ...options.headers, ...key } }).catch(unreachable);
    if (response.ok) return response;
    if (response.status === 401 && (await askForKey(key))) continue;
    const problem = await response.json().catch(() => null);
    throw new ApiError({ detail: `The service answered ${response.status}.`, ...problem, status: response.status });
  }
}

/**
 * The result of a route under /v1, waiting for its job if it has one. `body` is JSON data or a form of files.
 * With `onProgress`, long work reports a share from 0 to 1, and aborting `signal` cancels the job.
 */
export async function post(route, body, { signal, query, onProgress } = {}) {
  const file = body instanceof FormData;
  const headers = { Accept: "application/json", ...(!file && { "Content-Type": "application/json" }) };
  if (onProgress) headers.Prefer = "wait=1";
  const address = `v1/${route}${query ? `?${query}` : ""}`;
  // A job that can be cancelled must be heard of first, so that request is left to finish.
  const options = {
    method: "POST",
    headers,
    body: file ? body : JSON.stringify(body),
    signal: onProgress ? null : signal,
  };
  const response = await send(address, options);
  if (response.status !== 202) {
    const result = await contentOf(response);
    signal?.throwIfAborted();
    return result;
  }
  let job = await contentOf(response);
  const place = `v1/jobs/${job.id}`;
  try {
    for (let pause = 100; ["queued", "running"].includes(job.status); pause = Math.min(1.5 * pause, 700)) {
      signal?.throwIfAborted();
      onProgress?.(job.progress);
      await new Promise((resolve) => setTimeout(resolve, pause));
      job = await contentOf(await send(place, { signal }));
    }
  } catch (error) {
    if (signal?.aborted && onProgress) await send(place, { method: "DELETE" }).catch(() => {});
    throw error;
  }
  if (job.status !== "succeeded") throw new ApiError(job.problem ?? { detail: "The work was cancelled." });
  return job.result;
}

/** For `catch`: a refusal or a failure gives undefined, where it is reported elsewhere or need not be. */
export function unlessRefused(error) {
  if (!(error instanceof ApiError)) throw error;
}

const remembered = new Map();

/** As `post`, for small requests that are repeated as someone types. */
export async function ask(route, body, signal) {
  const key = route + JSON.stringify(body);
  const result = remembered.get(key) ?? (await post(route, body, { signal }));
  remembered.delete(key);
  if (key.length < 200_000) remembered.set(key, result);
  if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value);
  signal?.throwIfAborted();
  return result;
}

/**
 * Work that starts again whenever its input changes. Each start aborts the last one's signal, and `post` and `ask`
 * throw on an aborted signal, so a slow answer never reaches the page after a newer question.
 */
export function latest(work, onError, delay = 180) {
  let controller = new AbortController();
  const start = () => {
    controller.abort();
    const { signal } = (controller = new AbortController());
    setTimeout(async () => {
      try {
        if (!signal.aborted) await work(signal);
      } catch (error) {
        if (signal.aborted) return;
        if (!(error instanceof ApiError)) throw error;
        onError(error);
      }
    }, delay);
  };
  start.stop = () => controller.abort();
  return start;
}
