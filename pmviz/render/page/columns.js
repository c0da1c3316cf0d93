// An alignment of hundreds of rows is mostly gaps. So each block of rows keeps only the columns that it uses.

export const BLOCK = 24;

/** The columns of each of `lines`. With `toRight`, all blocks end in one column. */
export function closedUp(lines, columns, toRight) {
  const blocks = [];
  for (let first = 0; first < lines.length; first += BLOCK) {
    const rows = lines.slice(first, first + BLOCK).map((row) => columns[row]);
    const used = [...new Set(rows.flat())].sort((a, b) => a - b);
    blocks.push({ rows, places: new Map(used.map((column, place) => [column, place])) });
  }
  const widest = blocks.reduce((most, { places }) => Math.max(most, places.size), 0);
  return blocks.flatMap(({ rows, places }) => {
    const shift = toRight ? widest - places.size : 0;
    return rows.map((row) => row.map((column) => places.get(column) + shift));
  });
}
