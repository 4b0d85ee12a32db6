function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (from[i] === to[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[to.length];
}

/** The end of a message about an unknown name: the likely meaning if there is one, and else the choices. */
export function suggest(typed: string, names: readonly string[]): string {
  const text = typed.toLowerCase().slice(0, 64);
  const [closest] = names
    .map((name) => ({
      name,
      distance: text.length > 2 && name.startsWith(text) ? 0 : editDistance(text, name.toLowerCase()),
    }))
    .filter(({ name, distance }) => distance <= Math.min(3, Math.ceil(name.length / 3)))
    .sort((a, b) => a.distance - b.distance);
  return closest ? `did you mean ${closest.name}?` : `use one of ${names.join(", ")}`;
}
