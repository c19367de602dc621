// A piece is a grid of points, nodes[row][column], which may be turned or skewed. Axis 0 runs along its rows.

export const shapeOf = piece => [piece.nodes[0].length - 1, piece.nodes.length - 1];

export const path = (points, closed = false) => `M${points.join("L")}${closed ? "Z" : ""}`;

export const middle = points => [0, 1].map(i => points.reduce((sum, point) => sum + point[i], 0) / points.length);

export const boxOf = (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];

export const cornersOf = ([x0, y0, x1, y1]) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];

export const edgeOf = (piece, axis, index) => (axis ? piece.nodes[index] : piece.nodes.map(row => row[index]));

export function outlineOf({nodes}, [left, top, right, bottom]) {
  const down = col => nodes.slice(top, bottom + 1).map(row => row[col]);
  const across = row => nodes[row].slice(left, right + 1);
  return [...across(top), ...down(right), ...across(bottom).reverse(), ...down(left).reverse()];
}

export const blockOf = ([row, col, rowspan, colspan]) => [col, row, col + colspan, row + rowspan];

export const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

function axesOf({nodes}) {
  const [origin, right, low] = [nodes[0][0], nodes[0].at(-1), nodes.at(-1)[0]];
  return [origin, ...[right, low].map(end => [end[0] - origin[0], end[1] - origin[1]])];
}

/** How far a point lies along each of the piece's axes, from 0 to 1. */
export function sharesAt(piece, point) {
  const [origin, u, v] = axesOf(piece), [x, y] = [point[0] - origin[0], point[1] - origin[1]];
  const area = u[0] * v[1] - u[1] * v[0];
  return [(x * v[1] - y * v[0]) / area, (y * u[0] - x * u[1]) / area];
}

function pointAt(piece, [a, b]) {
  const [origin, u, v] = axesOf(piece);
  return [0, 1].map(i => origin[i] + a * u[i] + b * v[i]);
}

export const holds = (piece, point) => sharesAt(piece, point).every(share => share > 0 && share < 1);

export function lineThrough(piece, axis, point) {
  const shares = sharesAt(piece, point);
  return [0, 1].map(end => pointAt(piece, shares.with(1 - axis, end)));
}

/** The piece's outline, were these of its sides moved to the point. Sides are numbered as those of a box. */
export function outlineWith(piece, sides, point) {
  const shares = sharesAt(piece, point);
  const box = [0, 0, 1, 1].map((share, side) => (sides.includes(side) ? shares[side % 2] : share));
  return cornersOf(box).map(corner => pointAt(piece, corner));
}

/** Whether the lines that part the piece along this axis stand upright on the page. */
export function standsUpright(piece, axis) {
  const [x, y] = axesOf(piece)[axis + 1];
  return Math.abs(x) > Math.abs(y);
}
