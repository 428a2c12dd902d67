import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Unpacks a Debian or Ubuntu package, and those of its dependencies that the system lacks, under `folder/root`. It
 * needs no privileges, runs no install script and changes nothing outside `folder`. `choose` gives the package's name.
 */
export function unpackPackage(folder: string, choose: (aptCache: (...args: string[]) => string) => string) {
  const [root, apt, marker] = ["root", "apt", "root/installed"].map((name) => join(folder, name));
  if (existsSync(marker)) return root;
  console.log(`Installing into ${root}`);
  for (const name of ["lists/partial", "cache/archives/partial"]) mkdirSync(join(apt, name), { recursive: true });
  const settings = [`Dir::State::Lists=${apt}/lists`, `Dir::Cache=${apt}/cache`, "Debug::NoLocking=1"];
  const flags = settings.flatMap((setting) => ["-o", setting]);
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, [...flags, ...args], { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });
  run("apt-get", "-qq", "update");
  const name = choose((...args) => run("apt-cache", ...args));
  run("apt-get", "-qq", "install", "--download-only", "--reinstall", "--no-install-recommends", name);
  const archives = join(apt, "cache/archives");
  for (const file of readdirSync(archives).filter((each) => each.endsWith(".deb"))) {
    execFileSync("dpkg-deb", ["--extract", join(archives, file), root]);
  }
  writeFileSync(marker, name);
  rmSync(apt, { recursive: true });
  return root;
}

/** The environment in which unpacked programs find the unpacked libraries. */
export function environmentFor(root: string) {
  const folders = ["usr/lib", "lib"].map((name) => join(root, name)).filter(existsSync);
  const libraries = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.includes("-linux-"))
      .map((name) => join(folder, name)),
  );
  return { PATH: process.env.PATH, LC_ALL: "C", LD_LIBRARY_PATH: libraries.join(":") };
}
