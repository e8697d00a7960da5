// Imported before all else, so that an old Node is named as the cause, and not some function that it lacks.
const LEAST_NODE = 24;

if (Number.parseInt(process.versions.node, 10) < LEAST_NODE) {
  const error = new Error(
    `Sleepgate needs Node ${LEAST_NODE} or later, and this is Node ${process.versions.node}. Run your script with "npx node", which is the Node that came with the package.`,
  );
  error.stack = error.message;
  throw error;
}
