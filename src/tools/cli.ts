#!/usr/bin/env node
import { main, printErrorsPlainly } from "./commands.js";

printErrorsPlainly();
await main(process.argv.slice(2));
