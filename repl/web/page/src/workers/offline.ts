// The service worker, which keeps the site for use offline.

declare const self: ServiceWorkerGlobalScope;

// Several sites may share one host, and with it the caches.
const family = `chocorepl ${self.registration.scope} `;
const current = family + BUILD;

async function keepSite(): Promise<void> {
  const cache = await caches.open(current);
  await cache.addAll([new Request("./", { cache: "no-cache" }), ...SITE_FILES.map((name) => `${name}?${BUILD}`)]);
  await self.skipWaiting();
}

async function dropOlderBuilds(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(family) && name !== current);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** The page comes from the network if it can, so that a new build shows at once. It names the build of all else. */
async function respond(request: Request): Promise<Response> {
  const cache = await caches.open(current);
  if (request.mode !== "navigate") return (await cache.match(request)) ?? fetch(request);
  return fetch(request).catch(async () => (await cache.match("./")) ?? Response.error());
}

self.addEventListener("install", (event) => event.waitUntil(keepSite()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
self.addEventListener("fetch", (event) => event.respondWith(respond(event.request)));

export {};
