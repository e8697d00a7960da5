import type { SignedUrl } from "@sleepgate/schemas";
import * as z from "zod";
import { hmac, isSameSecret } from "../crypto.ts";
import { Refusal } from "../http/problem.ts";
import type { Edge } from "../settings.ts";
import { fromNow, iso, SECOND } from "../time.ts";

/** One artifact of one study. */
interface Target {
  id: string;
  name: string;
}

/** A link's query, which is its only credential. */
export const LinkProof = z.object({ expires: z.string().default(""), signature: z.string().default("") });

async function signatureOf(edge: Edge, { id, name }: Target, expires: string): Promise<string> {
  return (await hmac(edge.SIGNING_KEY, `download:${JSON.stringify([id, name, expires])}`)).toHex();
}

/**
 * A short-lived link that needs no key. It leads to the Worker, not to storage: Python's urllib, for one, carries the
 * API key along any redirect, and storage refuses a request that has two credentials.
 */
export async function signLink(edge: Edge, origin: string, target: Target): Promise<SignedUrl> {
  const expiresMs = fromNow(edge.URL_SECONDS * SECOND);
  const expires = String(expiresMs);
  const query = new URLSearchParams({ expires, signature: await signatureOf(edge, target, expires) });
  return { url: `${origin}/v1/downloads/${target.id}/${target.name}?${query}`, expiresAt: iso(expiresMs) };
}

/** Refuses a link that is not as `signLink` made it, or has expired. */
export async function checkLink(edge: Edge, target: Target, proof: z.infer<typeof LinkProof>): Promise<void> {
  const isGenuine = isSameSecret(proof.signature, await signatureOf(edge, target, proof.expires));
  if (isGenuine && Date.now() < Number(proof.expires)) return;
  throw new Refusal(403, "forbidden", "The link has expired, or is incomplete. Ask for the artifact again.");
}
