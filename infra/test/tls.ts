import { execFileSync } from "node:child_process";
import { join } from "node:path";

export interface Certificate {
  /** The path of the private authority's own certificate, which nothing trusts yet. */
  authority: string;
  certificate: string;
  key: string;
}

/** A certificate for `name` from an authority that is made for the purpose, as a hospital has one. */
export function privateCertificate(folder: string, name: string): Certificate {
  const create = (file: string, subject: string, ...options: string[]): unknown => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${file}.key`];
    const args = ["req", "-x509", ...key, "-out", `${file}.pem`, "-subj", `/CN=${subject}`, ...options];
    return execFileSync("openssl", args, { cwd: folder, stdio: "pipe" });
  };
  create("authority", "Test hospital");
  const extensions = ["-addext", `subjectAltName=DNS:${name}`, "-addext", "basicConstraints=CA:FALSE"];
  create("server", name, "-CA", "authority.pem", "-CAkey", "authority.key", ...extensions);
  return {
    authority: join(folder, "authority.pem"),
    certificate: join(folder, "server.pem"),
    key: join(folder, "server.key"),
  };
}
