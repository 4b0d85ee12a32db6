// Decodes the shapes in which pandas' to_json writes a data frame, for the readers of results and of users' hashes.

/** JSON whose objects are Maps, which keep their order even if their names are numbers. */
export type Json<Leaf> = Leaf | Json<Leaf>[] | Map<string, Json<Leaf>>;

/** The members of an object by name, or those of an array by number. */
export function membersOf<Leaf>(value: Json<Leaf>): Map<string, Json<Leaf>> {
  if (value instanceof Map) return value;
  return new Map((Array.isArray(value) ? value : [value]).map((each, index) => [`${index}`, each]));
}

/**
 * Gives a frame's rows, each with its label, or undefined if the object is no frame. pandas writes a frame by column
 * unless told otherwise, and can also write it by index, split or as a table. `isHeading` knows the names of columns.
 */
export function frameRows<Leaf>(
  frame: Map<string, Json<Leaf>>,
  isHeading: (name: string) => boolean,
): [label: string, row: Json<Leaf>][] | undefined {
  const [data, columns, labels] = ["data", "columns", "index"].map((name) => frame.get(name));
  if (Array.isArray(data)) {
    const named = (row: Json<Leaf>): Json<Leaf> =>
      Array.isArray(columns) && Array.isArray(row)
        ? new Map(row.map((cell, at) => [`${columns[at] ?? at}`, cell]))
        : row;
    return data.map((row, at) => [`${(Array.isArray(labels) && labels[at]) || at}`, named(row)]);
  }
  const parts = [...frame.values()];
  if (parts.length === 0 || !parts.every((part) => part instanceof Map || Array.isArray(part))) return undefined;
  const inner = membersOf(parts[0]);
  const [isOuter, isInner] = [frame, inner].map(
    (level) => 2 * [...level.keys()].filter(isHeading).length >= level.size,
  );
  // If the names do not tell which level has the columns, there are taken to be more rows than columns.
  const isByColumn = isOuter === isInner ? frame.size <= inner.size : isOuter;
  if (!isByColumn) return [...frame];
  const rows = new Map<string, Map<string, Json<Leaf>>>();
  for (const [name, column] of frame)
    for (const [label, cell] of membersOf(column)) rows.set(label, (rows.get(label) ?? new Map()).set(name, cell));
  return [...rows];
}
