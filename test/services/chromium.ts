import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { environmentFor, unpackPackage } from "./debian-packages.js";

const ARGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

/** Starts the Chromium that `CHROMIUM` names, or the one on the PATH, or else Debian's, unpacked in `.services/`. */
export function launchChromium() {
  const onPath = process.env.PATH?.split(delimiter).map((folder) => join(folder, "chromium"));
  const installed = process.env.CHROMIUM ?? onPath?.find(existsSync);
  if (installed !== undefined) return chromium.launch({ executablePath: installed, args: ARGS });
  const root = unpackPackage(resolve(".services/chromium"), () => "chromium-headless-shell");
  const executablePath = join(root, "usr/lib/chromium/chromium-headless-shell");
  const env = environmentFor(root);
  // PulseAudio finds a library of its own by an absolute path.
  env.LD_LIBRARY_PATH = env.LD_LIBRARY_PATH.replace(/[^:]+/g, "$&:$&/pulseaudio");
  return chromium.launch({ executablePath, args: ARGS, env });
}
