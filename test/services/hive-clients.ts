import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGES = ["pyhive==0.7.*", "thrift", "thrift_sasl", "pure-sasl"];

/** Git ignores this folder. */
const FOLDER = fileURLToPath(new URL("../../.services/pyhive", import.meta.url));

/** A Python that has PyHive. */
export function pythonWithPyHive() {
  const [python, marker] = [join(FOLDER, "bin/python"), join(FOLDER, "installed")];
  if (existsSync(marker) && readFileSync(marker, "utf8") === PACKAGES.join()) return python;
  console.log(`Installing PyHive into ${FOLDER}`);
  execFileSync("python3", ["-m", "venv", "--clear", FOLDER], { stdio: "inherit" });
  const flags = ["--quiet", "--no-compile", "--disable-pip-version-check"];
  execFileSync(python, ["-m", "pip", "install", ...flags, ...PACKAGES], { stdio: "inherit" });
  writeFileSync(marker, PACKAGES.join());
  return python;
}
