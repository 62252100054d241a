// Arrays of @unmanaged classes, laid out as `Table` in ../table.ts lays them out.

export function strideOf<T>(): usize {
  return (offsetof<T>() + 15) & ~15;
}

/** Entry `index` of the array that starts with `first`. */
export function at<T>(first: T, index: i32): T {
  return changetype<T>(changetype<usize>(first) + <usize>index * strideOf<T>());
}

export function addressOf<T>(struct: T): usize {
  return changetype<usize>(struct);
}
