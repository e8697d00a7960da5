#!/usr/bin/env node
// Plain JavaScript that Node 20 can run: it hands over to the Node 24 that is installed with the package.
import { guardNumbers, MALLOC_SETTINGS, NODE_FLAGS } from "../apps/cli/dist/process-settings.js";

const REMEDY = "npm pkg set --json allowScripts.node=true && npm rebuild node";

// `npm run` moves to the package's folder, but paths on the command line are the user's.
if (process.env.npm_lifecycle_event === "sleepgate" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

const args = [...NODE_FLAGS, ...process.argv.slice(1)];
const isAnalysis = ["analyze", "scorer"].includes(process.argv[2]) && process.platform === "linux";
const env = { ...(isAnalysis && MALLOC_SETTINGS), ...process.env };

if (Number.parseInt(process.versions.node, 10) < 24) await handOver();
else {
  if (isAnalysis && !("GLIBC_TUNABLES" in process.env))
    process.execve(process.execPath, [process.execPath, ...args], env);
  guardNumbers();
  process.getBuiltinModule("module").enableCompileCache();
  await import("../apps/cli/dist/main.js");
}

async function handOver() {
  const [{ spawn }, { createRequire }, path] = await Promise.all(
    ["child_process", "module", "path"].map((name) => import(`node:${name}`)),
  );
  const require = createRequire(import.meta.url);
  const node = path.join(path.dirname(require.resolve("node/package.json")), require("node/package.json").bin.node);
  const child = spawn(node, args, { env, stdio: "inherit" });
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  // A terminal sends Ctrl-C to both processes, and the child must hear it once.
  for (const signal of signals)
    process.on(signal, () => (signal === "SIGINT" && process.stdin.isTTY) || child.kill(signal));
  child.on("error", () => {
    console.error(`error: Sleepgate needs Node 24, and npm has not installed its copy. Use Node 24, or run: ${REMEDY}`);
    process.exit(1);
  });
  child.on("exit", (code, signal) => {
    for (const name of signals) process.removeAllListeners(name);
    if (signal) process.kill(process.pid, signal);
    else process.exitCode = code;
  });
}
