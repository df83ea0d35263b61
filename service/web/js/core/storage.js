// The study between visits. IndexedDB has room for a large fleet, which localStorage has not.

const settled = (request) =>
  new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) })
  );

let database = null;
const tabs = new BroadcastChannel("wearcast");

/** The browser keeps one study, whichever tab changed it last. */
export const onKeptElsewhere = (listener) => tabs.addEventListener("message", listener);

export async function recall() {
  const opening = indexedDB.open("wearcast", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("studies");
  database = await settled(opening);
  return settled(database.transaction("studies").objectStore("studies").get("current"));
}

/** Starts the write at once, so that a reload straight after a keystroke loses nothing. */
export async function keep(study, name = "current") {
  const transaction = database.transaction("studies", "readwrite");
  transaction.objectStore("studies").put(study, name);
  transaction.commit?.();
  await new Promise((resolve, reject) =>
    Object.assign(transaction, { oncomplete: resolve, onabort: () => reject(transaction.error) })
  );
  tabs.postMessage(name);
}
