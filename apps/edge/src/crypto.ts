const utf8 = (data: string | Uint8Array): Uint8Array =>
  typeof data === "string" ? new TextEncoder().encode(data) : data;

export function randomHex(bytes: number): string {
  return crypto.getRandomValues(new Uint8Array(bytes)).toHex();
}

export function newId(kind: "study" | "key" | "file"): string {
  return `${kind}_${randomHex(12)}`;
}

export async function sha256(data: string | Uint8Array): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", utf8(data))).toHex();
}

export async function hmac(secret: string | Uint8Array, message: string): Promise<Uint8Array> {
  const key = await crypto.subtle.importKey("raw", utf8(secret), { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  return new Uint8Array(await crypto.subtle.sign("HMAC", key, utf8(message)));
}

export function isSameSecret(given: string, expected: string): boolean {
  const givenBytes = utf8(given);
  const expectedBytes = utf8(expected);
  return givenBytes.length === expectedBytes.length && crypto.subtle.timingSafeEqual(givenBytes, expectedBytes);
}
