/** Ends the process for a setting that is wrong, with no stack trace. */
export function stop(reason: string): never {
  console.error(reason);
  process.exit(1);
}
