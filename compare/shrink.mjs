/** Cuts members out of a plan, the outer ones first, for as long as `stillShows(plan)` holds. */
export async function shrink(original, stillShows) {
  const plan = structuredClone(original);
  for (let size; size !== (size = JSON.stringify(plan).length);) {
    const queue = [plan];
    for (const holder of queue) {
      for (const key of Object.keys(holder).reverse()) {
        const value = holder[key];
        const restore = remove(holder, key);
        if (!NEEDED.has(key) && (await stillShows(plan))) continue;
        restore();
        if (typeof value === 'object' && value !== null) queue.push(value);
      }
    }
  }
  return plan;
}

/** Without these, a plan would fail in the script's own code. */
const NEEDED = new Set(['routes', 'method', 'path', 'url', 'at', 'by', 'route', 'call', 'calls', 'rows']);

/** Gives the function that puts the member back in its place. */
function remove(holder, key) {
  if (Array.isArray(holder)) {
    const [value] = holder.splice(key, 1);
    return () => holder.splice(key, 0, value);
  }
  const whole = { ...holder };
  delete holder[key];
  return () => {
    for (const other of Object.keys(holder)) delete holder[other];
    Object.assign(holder, whole);
  };
}
