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

export function copyStruct<T>(source: T, target: T): void {
  for (let k: usize = 0; k < strideOf<T>(); k += 16)
    v128.store(addressOf(target) + k, v128.load(addressOf(source) + k));
}
