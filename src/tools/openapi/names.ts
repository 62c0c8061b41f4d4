/** Gives `wanted`, or `wanted_2`, `wanted_3`… if that is taken, and notes it as taken. */
export function freeName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
  taken.add(name);
  return name;
}

/** What OpenAPI allows as the key of a component or of a Link Object. */
export function keyText(text: string): string {
  return text.replace(/[^\w.-]+/g, '_') || '_';
}
