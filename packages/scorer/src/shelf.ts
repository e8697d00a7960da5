/** Fetches a value that is too large to stay in memory for every night. */
export type Shelved<Value> = () => Value;

/** Puts such a value away. */
export type Shelve = <Value>(value: Value) => Shelved<Value>;
