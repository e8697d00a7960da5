import manifest from "../../../../package.json" with { type: "json" };

/** Some firewalls refuse a request that does not say who sends it, and a Worker's `fetch` says nothing. */
export const USER_AGENT = { "user-agent": `sleepgate/${manifest.version}` };
