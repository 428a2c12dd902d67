import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGE = "tpchgen-cli==4.0.0";

/** Git ignores this folder. */
const FOLDER = fileURLToPath(new URL("../../.services/tpch", import.meta.url));
const VENV = join(FOLDER, "venv");
const GENERATOR = join(VENV, "bin/tpchgen-cli");

function install() {
  if (existsSync(GENERATOR)) return;
  console.log(`Installing tpchgen-cli into ${VENV}`);
  mkdirSync(FOLDER, { recursive: true });
  execFileSync("python3", ["-m", "venv", "--clear", VENV], { stdio: "inherit" });
  const flags = ["--quiet", "--no-compile", "--disable-pip-version-check"];
  execFileSync(join(VENV, "bin/python"), ["-m", "pip", "install", ...flags, PACKAGE], { stdio: "inherit" });
}

/** The folder of TPC-H's tables in Parquet at a scale factor, which is generated on first use. It needs python3. */
export function tpchData(scale: number) {
  const folder = join(FOLDER, `sf${scale}`);
  if (existsSync(folder)) return folder;
  install();
  const unfinished = `${folder}.unfinished`;
  rmSync(unfinished, { recursive: true, force: true });
  execFileSync(GENERATOR, ["parquet", "--scale-factor", String(scale), "--output-dir", unfinished], { stdio: "pipe" });
  renameSync(unfinished, folder);
  return folder;
}
