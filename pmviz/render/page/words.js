// Numbers as text.

const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });

export const number = (value) => GROUPED.format(value);

export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

export function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share > 0.999 && share < 1) return ">99.9%";
  return `${Number((share * 100).toFixed(1))}%`;
}
