import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { findProgram } from "../../scripts/programs.mjs";
import { folderWith } from "./folders.js";

export function loopbackCertificate() {
  const folder = folderWith();
  const [certificate, key] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const words =
    "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1,DNS:localhost".split(
      " ",
    );
  execFileSync(findProgram("openssl") ?? "", [...words, "-out", certificate, "-keyout", key], { stdio: "ignore" });
  return { certificate, key };
}
